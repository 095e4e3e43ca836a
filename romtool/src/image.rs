//! Image files: raw binary, Intel HEX and S-records.
