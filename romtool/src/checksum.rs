//! A checksum stored in the ROM.
