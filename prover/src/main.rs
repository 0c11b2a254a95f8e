//! The `hopump` program.

mod cli;

fn main() {
    cli::main()
}
