//! End-to-end tests of the `wtasm` binary, in one executable so that it is linked once.

mod assembler;
mod assets;
mod checker;
mod drivers;
mod emulator;
mod manual;
mod osd;
mod samples;
mod support;
mod variants;
