//! The words and signs of a question.

/// The next token is last.
pub struct Tokens(Vec<String>);

impl Tokens {
    pub fn new(text: &str) -> Tokens {
        let signs = [
            "->", "/\\", "\\/", "(", ")", ",", ".", "|", "*", "+", "?", "{", "}",
        ];
        let spaced = signs.iter().fold(text.to_owned(), |text, sign| {
            text.replace(sign, &format!(" {sign} "))
        });
        Tokens(spaced.split_whitespace().rev().map(String::from).collect())
    }

    /// The empty string at the end.
    pub fn peek(&self) -> &str {
        self.0.last().map_or("", String::as_str)
    }

    pub fn take(&mut self) -> String {
        self.0.pop().expect("the question goes on")
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.0.pop_if(|next| next == token).is_some()
    }

    pub fn expect(&mut self, token: &str) {
        assert_eq!(self.take(), token);
    }

    /// One or more items with `separator` between them.
    pub fn list<T>(&mut self, separator: &str, item: impl Fn(&mut Tokens) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.eat(separator) {
            items.push(item(self));
        }
        items
    }
}
