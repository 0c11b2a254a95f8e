//! The flags that say how to read a grammar.

use crate::reader::ReadOptions;

#[derive(clap::Args, Clone, Default, PartialEq)]
pub struct Reading {
    /// Count only these terminals of the grammar
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    pub count: Option<Vec<String>>,
    /// Read these terminals of the grammar as choice [default: br in .hrs files]
    #[arg(long, value_name = "br,or|none", value_delimiter = ',')]
    pub choice: Option<Vec<String>>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let choice = self.choice.clone().map(|names| if names == ["none"] { Vec::new() } else { names });
        ReadOptions { count: self.count.clone(), choice }
    }
}
