//! The figures that show trees.

use super::inline::prose;
use crate::report::explain::document::{Growth, Picture};
use crate::report::sample::svg_element;
use serde_json::json;

const CUT_NOTE: &str = "A dashed ⋯ stands for what is cut off.";

const CONTROLS: &str = "<div class=\"controls\"><button id=\"previous\">← Previous</button>\
                        <button id=\"next\">Next →</button>\
                        <label><input type=\"checkbox\" id=\"actual\"> Actual size</label></div>";

fn pane(picture: &Picture) -> String {
    format!(
        "<div class=\"pane\"><p>{}</p><div class=\"canvas\">{}</div></div>",
        prose(&picture.title),
        svg_element(&picture.tree)
    )
}

/// One tree. It keeps its size, since a witness may be wide.
pub fn single(picture: &Picture) -> String {
    let mut text = format!("<figure class=\"single\">{}", pane(picture));
    if picture.tree.is_cut() {
        text += &format!("<figcaption>{CUT_NOTE}</figcaption>");
    }
    text + "</figure>\n"
}

/// The first trees of a pump, each beside the next. One pair shows at a time.
pub fn trees(growth: &Growth) -> String {
    let pictures = match &growth.pictures[..] {
        [] => return String::new(),
        [only] => return first_tree_alone(only, growth.member),
        several => several,
    };
    let mut text = format!("<figure id=\"trees\">\n{CONTROLS}\n");
    for (position, pair) in pictures.windows(2).enumerate() {
        let (small, large) = (&pair[0], &pair[1]);
        // A copy in the top of a tree is a copy in the tree, but a copy of a top shows nothing.
        let embedding = if small.tree.is_cut() {
            None
        } else {
            small.tree.embedding(&large.tree)
        };
        let caption = pair_caption(growth, pair, embedding.as_deref());
        text += &format!(
            "<div class=\"pair\" data-images=\"{}\"{}><div class=\"panes\">{}{}</div>\
             <p class=\"caption\">{caption}</p></div>\n",
            json!(embedding.unwrap_or_default()),
            if position == 0 { "" } else { " hidden" },
            pane(small),
            pane(large)
        );
    }
    text + "</figure>\n"
}

fn first_tree_alone(picture: &Picture, member: &str) -> String {
    let finding = if picture.is_term {
        "Even the root of the first tree takes too long to compute, so this is its term, with @ \
         for application."
    } else {
        "The next tree takes too long to compute."
    };
    let mut caption = finding.replace("tree", member);
    if picture.tree.is_cut() {
        caption += &format!(" {CUT_NOTE}");
    }
    let pane = pane(picture);
    format!("<figure>{pane}<figcaption>{caption}</figcaption></figure>\n")
}

fn pair_caption(growth: &Growth, pair: &[Picture], embedding: Option<&[usize]>) -> String {
    let is_cut = pair.iter().any(|picture| picture.tree.is_cut());
    let finding = match embedding {
        Some(_) if growth.is_chain => {
            "The shaded nodes are a copy of the first tree inside the second."
        }
        Some(_) => {
            "The shaded nodes are a copy of the first tree inside the second. The theorem does not \
             promise one."
        }
        None if is_cut => "Too little is drawn to show a copy of one tree in the other.",
        None => {
            "The first tree does not embed in the second, and the theorem does not promise that."
        }
    };
    let mut caption = finding.replace("tree", growth.member);
    if embedding.is_some() {
        caption += " Point at a node to see its partner.";
    }
    if is_cut {
        caption += &format!(" {CUT_NOTE}");
    }
    caption
}
