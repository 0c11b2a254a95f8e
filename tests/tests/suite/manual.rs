//! The manual hangs together: each link leads somewhere, and each page can be found from the index.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const INDEX: &str = "docs/README.md";

fn root() -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    root.canonicalize().unwrap()
}

/// The Markdown files in a folder and its subfolders.
fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            pages.extend(pages_in(&path));
        } else if is_page(&path) {
            pages.push(path);
        }
    }
    pages.sort();
    pages
}

fn is_page(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "md")
}

/// The lines outside fenced code, where `#` starts a comment and not a heading.
fn prose(text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut in_code = false;
    for line in text.lines() {
        if line.trim_start().starts_with("```") {
            in_code = !in_code;
        } else if !in_code {
            lines.push(line);
        }
    }
    lines
}

/// The target of each `[words](target)` that stays in the repository.
fn relative_links(text: &str) -> Vec<String> {
    let prose = prose(text).join("\n");
    let mut links = Vec::new();
    // Every second piece is inline code, such as `C[D](x)`.
    for piece in prose.split('`').step_by(2) {
        for rest in piece.split("](").skip(1) {
            let target = rest.split(')').next().unwrap();
            if !target.contains("://") {
                links.push(target.to_string());
            }
        }
    }
    links
}

/// The anchors that GitHub gives the headings. `## The .hog format` gets `the-hog-format`, and a
/// second heading like it `the-hog-format-1`.
fn anchors(text: &str) -> BTreeSet<String> {
    let mut anchors = BTreeSet::new();
    for line in prose(text) {
        if !line.starts_with('#') {
            continue;
        }
        let title = line.trim_start_matches('#').trim();
        let mut stem = title.to_lowercase().replace(' ', "-");
        stem.retain(|c| c.is_alphanumeric() || c == '-' || c == '_');
        let mut anchor = stem.clone();
        let mut repeats = 0;
        while anchors.contains(&anchor) {
            repeats += 1;
            anchor = format!("{stem}-{repeats}");
        }
        anchors.insert(anchor);
    }
    anchors
}

/// The file or folder that a link on this page leads to, or why it leads nowhere.
fn follow(page: &Path, link: &str) -> Result<PathBuf, &'static str> {
    let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if path.is_empty() {
        page.to_path_buf()
    } else {
        page.parent().unwrap().join(path)
    };
    let Ok(target) = target.canonicalize() else {
        return Err("no such file");
    };
    if !target.starts_with(root()) {
        return Err("outside the repository");
    }
    if is_page(&target) && !anchor.is_empty() {
        let text = fs::read_to_string(&target).unwrap();
        if !anchors(&text).contains(anchor) {
            return Err("no such heading");
        }
    }
    Ok(target)
}

#[test]
fn every_link_and_anchor_resolves() {
    let mut pages = pages_in(&root().join("docs"));
    pages.push(root().join("README.md"));
    pages.push(root().join("certs/README.md"));
    let mut followed = 0;
    let mut broken = Vec::new();
    for page in &pages {
        for link in relative_links(&fs::read_to_string(page).unwrap()) {
            match follow(page, &link) {
                Ok(_) => followed += 1,
                Err(cause) => broken.push(format!("{}: {link}: {cause}", page.display())),
            }
        }
    }
    assert!(broken.is_empty(), "\n{}", broken.join("\n"));
    assert!(followed > pages.len(), "only {followed} links were found");
}

#[test]
fn every_page_is_in_the_index() {
    let index = root().join(INDEX);
    let mut listed = BTreeSet::from([index.clone()]);
    for link in relative_links(&fs::read_to_string(&index).unwrap()) {
        if let Ok(page) = follow(&index, &link) {
            listed.insert(page);
        }
    }
    let mut missing = pages_in(&root().join("docs"));
    missing.retain(|page| !listed.contains(page));
    assert!(missing.is_empty(), "add to {INDEX}: {missing:#?}");
}

#[test]
fn code_holds_no_links_or_headings() {
    let text = "# The `.hog` format\n\
                [`a`](a.md#b), `C[D](x)` and [c](https://example.org).\n\
                ```sh\n\
                # [d](d.md)\n\
                ```\n\
                ## The .hog format\n";
    assert_eq!(relative_links(text), ["a.md#b"]);
    assert_eq!(
        Vec::from_iter(anchors(text)),
        ["the-hog-format", "the-hog-format-1"]
    );
}

#[test]
fn a_broken_link_is_noticed() {
    let index = root().join(INDEX);
    assert_eq!(follow(&index, "absent.md"), Err("no such file"));
    assert_eq!(follow(&index, "#absent"), Err("no such heading"));
    assert_eq!(follow(&index, "../.."), Err("outside the repository"));
}
