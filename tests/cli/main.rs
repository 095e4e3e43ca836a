//! End-to-end tests of the `wtasm` binary, in one executable so that it is linked once.

mod assembler;
mod assets;
mod checker;
mod emulator;
mod osd;
mod support;
mod variants;
