//! End-to-end tests of the `wtasm` binary, in one executable so that it is linked once.

mod assembler;
mod assets;
mod checker;
mod chips;
mod drivers;
mod emulator;
mod fuzz;
mod manual;
mod objects;
mod osd;
mod outputs;
mod project;
mod readme;
mod safety;
mod samples;
mod support;
mod variants;
