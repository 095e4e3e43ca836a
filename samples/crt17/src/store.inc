; What store.s offers.

RECORD_SIZE  = 7
RECORD_COUNT = 30

        .global store_load, store_save, store_erase
        .globalzp store_data
