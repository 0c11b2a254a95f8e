//! The links in the pages of the manual that an archive holds.

use hopump_manual::ARCHIVED_PAGES;

/// An archive keeps its pages in one folder, so links between them lose their folders. A link to
/// any other file of the project becomes plain text.
pub fn with_flat_links(page: &str) -> String {
    let mut text = String::new();
    let mut rest = page;
    while let Some((before, after)) = rest.split_once("](")
        && let Some((target, after)) = after.split_once(')')
    {
        let path = target.split('#').next().unwrap_or_default();
        let file = path.rsplit('/').next().unwrap_or_default();
        let is_archived = ARCHIVED_PAGES.iter().any(|&(name, _)| name == file);
        let is_in_project = path.ends_with(".md") || path.starts_with("../");
        if is_archived {
            let anchor = &target[path.len()..];
            text.extend([before, "](", file, anchor, ")"]);
        } else if is_in_project && let Some((before, words)) = before.rsplit_once('[') {
            text.extend([before, words]);
        } else {
            text.extend([before, "](", target, ")"]);
        }
        rest = after;
    }
    text + rest
}
