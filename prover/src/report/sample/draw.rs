//! Pictures of trees.

use super::tree::{CUT, Tree};

/// Lengths in pixels.
const NODE_HEIGHT: usize = 24;
const ROW: usize = 46;
const GAP: usize = 8;
const WORD_GAP: usize = 14;
const WORD_WIDTH: usize = 390;
const MARGIN: usize = 8;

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
    for (node, ((name, _), children)) in tree.nodes().zip(tree.children()).enumerate() {
        let style = if name == CUT {
            ", style=\"rounded,dashed\""
        } else {
            ""
        };
        // Graphviz reads entities in a label too.
        let name = name
            .replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;");
        text += &format!("  n{node} [label=\"{name}\"{style}];\n");
        text.extend(
            children
                .iter()
                .map(|child| format!("  n{node} -> n{child};\n")),
        );
    }
    text.extend((tree.size() == 0).then(|| format!("  n0 [label=\"{EMPTY}\", shape=none];\n")));
    text + "}"
}

pub fn svg(tree: &Tree) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}",
        svg_element(tree)
    )
}

/// An `svg` element with one `g` of class `node` for each node, in preorder.
pub fn svg_element(tree: &Tree) -> String {
    let children = tree.children();
    let widths: Vec<usize> = tree
        .nodes()
        .map(|(name, _)| 16 + 8 * name.chars().count())
        .collect();
    let is_word = tree.nodes().all(|(_, arity)| arity <= 1);
    let centres = if is_word {
        in_lines(&widths)
    } else {
        top_down(&widths, &children)
    };
    let right = centres
        .iter()
        .zip(&widths)
        .map(|(centre, width)| centre.0 + width / 2)
        .max()
        .unwrap_or(ROW);
    let bottom = centres
        .iter()
        .map(|centre| centre.1 + NODE_HEIGHT / 2)
        .max()
        .unwrap_or(NODE_HEIGHT);
    let (width, height) = (right + MARGIN, bottom + MARGIN);

    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"13\" text-anchor=\"middle\">\n\
         <title>{}</title>\n<g class=\"edges\" fill=\"none\" stroke=\"#8a919c\">\n",
        match tree.nodes().last() {
            _ if tree.is_cut() => "The top of a tree".into(),
            Some((_, 0)) => format!("A tree of size {}", tree.size()),
            _ => format!("A word of length {}", tree.size()),
        }
    );
    for (&(x, y), children) in centres.iter().zip(&children) {
        for (to_x, to_y) in children.iter().map(|&child| centres[child]) {
            let turn = if is_word && to_y > y {
                format!("v{}H{to_x}", ROW / 2)
            } else {
                String::new()
            };
            text += &format!("<path d=\"M{x} {y}{turn}L{to_x} {to_y}\"/>\n");
        }
    }
    text += "</g>\n";
    text.extend(
        (tree.size() == 0).then(|| format!("<text x=\"{}\" y=\"20\">{EMPTY}</text>\n", width / 2)),
    );
    for (((name, _), (x, y)), width) in tree.nodes().zip(centres).zip(widths) {
        let dashes = if name == CUT {
            " stroke-dasharray=\"3 3\""
        } else {
            ""
        };
        text += &format!(
            "<g class=\"node\"><rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{NODE_HEIGHT}\" rx=\"12\" \
             fill=\"#fff\" stroke=\"#57606a\"{dashes}/><text x=\"{x}\" y=\"{}\">{}</text></g>\n",
            x - width / 2,
            y - NODE_HEIGHT / 2,
            y + 4,
            escaped(name)
        );
    }
    text + "</svg>"
}

/// A word is set like text.
fn in_lines(widths: &[usize]) -> Vec<(usize, usize)> {
    let (mut left, mut y) = (MARGIN, MARGIN + NODE_HEIGHT / 2);
    let place = |&width: &usize| {
        if left > MARGIN && left + width > WORD_WIDTH {
            (left, y) = (MARGIN, y + ROW);
        }
        let centre = (left + width / 2, y);
        left += width + WORD_GAP;
        centre
    };
    widths.iter().map(place).collect()
}

/// Each subtree gets a strip of its own, with the root over the middle of its children.
fn top_down(widths: &[usize], children: &[Vec<usize>]) -> Vec<(usize, usize)> {
    let mut strips = vec![0; widths.len()];
    let below = |strips: &[usize], node: usize| {
        children[node]
            .iter()
            .map(|&child| strips[child])
            .sum::<usize>()
    };
    for node in (0..widths.len()).rev() {
        strips[node] = below(&strips, node).max(widths[node] + GAP);
    }
    let mut corners = vec![(MARGIN, MARGIN + NODE_HEIGHT / 2); widths.len()];
    for node in 0..widths.len() {
        let mut left = corners[node].0 + (strips[node] - below(&strips, node)) / 2;
        for &child in &children[node] {
            corners[child] = (left, corners[node].1 + ROW);
            left += strips[child];
        }
    }
    let mut centres = corners.clone();
    for node in (0..widths.len()).rev() {
        let (left, half) = (corners[node].0, (widths[node] + GAP) / 2);
        let middle = match (children[node].first(), children[node].last()) {
            (Some(&first), Some(&last)) => (centres[first].0 + centres[last].0) / 2,
            _ => left,
        };
        centres[node].0 = middle.clamp(left + half, left + strips[node] - half);
    }
    centres
}
