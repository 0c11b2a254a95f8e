//! Pictures of trees, for Graphviz and as SVG.

use super::layout::{MARGIN, NODE_HEIGHT, Point, ROW, in_lines, top_down};
use super::tree::{CUT, Tree};

/// In pixels: the width of a character, and the room that a node has besides its name.
const CHARACTER_WIDTH: usize = 8;
const PADDING: usize = 16;

/// In pixels: how far a name's baseline lies below the centre of its node.
const BASELINE: usize = 4;

/// What is drawn for a word without letters.
const EMPTY: &str = "ε";

/// Text for HTML and XML, outside of tags.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

pub fn dot(tree: &Tree) -> String {
    let mut text = String::from("digraph tree {\n  ordering=out;\n  edge [arrowhead=none];\n");
    text += "  node [shape=box, style=rounded, fontname=\"monospace\", width=0.3, height=0.3];\n";
    for (node, (label, children)) in tree.nodes().zip(tree.children()).enumerate() {
        let style = if label.name == CUT {
            ", style=\"rounded,dashed\""
        } else {
            ""
        };
        let name = escaped_for_dot(&label.name);
        text += &format!("  n{node} [label=\"{name}\"{style}];\n");
        for child in children {
            text += &format!("  n{node} -> n{child};\n");
        }
    }
    if tree.size() == 0 {
        text += &format!("  n0 [label=\"{EMPTY}\", shape=none];\n");
    }
    text + "}"
}

/// Graphviz reads entities in a label, as well as backslashes.
fn escaped_for_dot(name: &str) -> String {
    name.replace('\\', r"\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

pub fn svg(tree: &Tree) -> String {
    let element = svg_element(tree);
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{element}")
}

/// An `svg` element with one `g` of class `node` for each node, in preorder.
pub fn svg_element(tree: &Tree) -> String {
    let children = tree.children();
    let widths: Vec<usize> = tree
        .nodes()
        .map(|node| PADDING + CHARACTER_WIDTH * node.name.chars().count())
        .collect();
    let is_word = tree.is_word();
    let centres = if is_word {
        in_lines(&widths)
    } else {
        top_down(&widths, &children)
    };

    let (width, height) = extent(&centres, &widths);
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" \
         font-size=\"13\" text-anchor=\"middle\">\n<title>{}</title>\n",
        title(tree)
    );

    text += "<g class=\"edges\" fill=\"none\" stroke=\"#8a919c\">\n";
    for (&from, children) in centres.iter().zip(&children) {
        for &child in children {
            let to = centres[child];
            text += &if is_word && to.y > from.y {
                edge_to_next_line(from, to)
            } else {
                straight_edge(from, to)
            };
        }
    }
    text += "</g>\n";

    if tree.size() == 0 {
        text += &format!("<text x=\"{}\" y=\"20\">{EMPTY}</text>\n", width / 2);
    }
    for (node, label) in tree.nodes().enumerate() {
        text += &svg_node(&label.name, centres[node], widths[node]);
    }
    text + "</svg>"
}

/// The width and the height of a picture. One without nodes has room for `EMPTY`.
fn extent(centres: &[Point], widths: &[usize]) -> (usize, usize) {
    let nodes = centres.iter().zip(widths);
    let rights = nodes.map(|(centre, width)| centre.x + width / 2);
    let bottoms = centres.iter().map(|centre| centre.y + NODE_HEIGHT / 2);
    let right = rights.max().unwrap_or(ROW);
    let bottom = bottoms.max().unwrap_or(NODE_HEIGHT);
    (right + MARGIN, bottom + MARGIN)
}

fn title(tree: &Tree) -> String {
    let ends_in_leaf = tree.nodes().last().is_some_and(|last| last.arity == 0);
    if tree.is_cut() {
        "The top of a tree".into()
    } else if ends_in_leaf {
        format!("A tree of size {}", tree.size())
    } else {
        format!("A word of length {}", tree.size())
    }
}

fn straight_edge(from: Point, to: Point) -> String {
    format!("<path d=\"M{} {}L{} {}\"/>\n", from.x, from.y, to.x, to.y)
}

/// Goes down, back between the two lines, and down again.
fn edge_to_next_line(from: Point, to: Point) -> String {
    let Point { x, y } = to;
    let down = ROW / 2;
    format!("<path d=\"M{} {}v{down}H{x}L{x} {y}\"/>\n", from.x, from.y)
}

fn svg_node(name: &str, centre: Point, width: usize) -> String {
    let dashes = if name == CUT {
        " stroke-dasharray=\"3 3\""
    } else {
        ""
    };
    let left = centre.x - width / 2;
    let top = centre.y - NODE_HEIGHT / 2;
    let baseline = centre.y + BASELINE;
    format!(
        "<g class=\"node\"><rect x=\"{left}\" y=\"{top}\" width=\"{width}\" \
         height=\"{NODE_HEIGHT}\" rx=\"12\" fill=\"#fff\" stroke=\"#57606a\"{dashes}/>\
         <text x=\"{}\" y=\"{baseline}\">{}</text></g>\n",
        centre.x,
        escaped(name)
    )
}
