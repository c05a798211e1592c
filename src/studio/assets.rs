//! The page's files, which are part of the binary.

const SCRIPT: &str = "text/javascript; charset=utf-8";
const STYLE: &str = "text/css; charset=utf-8";

/// The type and the text of the file at `path`. Paths mirror the source, so that imports hold in both.
pub(super) fn find(path: &str) -> Option<(&'static str, &'static str)> {
    Some(match path {
        "" => ("text/html; charset=utf-8", include_str!("page/page.html")),
        "report/web/drawing.css" => (STYLE, include_str!("../report/web/drawing.css")),
        "report/web/drawing.js" => (SCRIPT, include_str!("../report/web/drawing.js")),
        "studio/page/page.css" => (STYLE, include_str!("page/page.css")),
        "studio/page/review.css" => (STYLE, include_str!("page/review.css")),
        "studio/page/conflicts.js" => (SCRIPT, include_str!("page/conflicts.js")),
        "studio/page/api.js" => (SCRIPT, include_str!("page/api.js")),
        "studio/page/state.js" => (SCRIPT, include_str!("page/state.js")),
        "studio/page/view.js" => (SCRIPT, include_str!("page/view.js")),
        "studio/page/canvas.js" => (SCRIPT, include_str!("page/canvas.js")),
        "studio/page/list.js" => (SCRIPT, include_str!("page/list.js")),
        "studio/page/review.js" => (SCRIPT, include_str!("page/review.js")),
        "studio/page/editing.js" => (SCRIPT, include_str!("page/editing.js")),
        "studio/page/selection.js" => (SCRIPT, include_str!("page/selection.js")),
        "studio/page/grips.js" => (SCRIPT, include_str!("page/grips.js")),
        "studio/page/heights.js" => (SCRIPT, include_str!("page/heights.js")),
        "studio/page/inspector.js" => (SCRIPT, include_str!("page/inspector.js")),
        "studio/page/pen.js" => (SCRIPT, include_str!("page/pen.js")),
        "studio/page/family.js" => (SCRIPT, include_str!("page/family.js")),
        "studio/page/text.js" => (SCRIPT, include_str!("page/text.js")),
        "studio/page/disk.js" => (SCRIPT, include_str!("page/disk.js")),
        "studio/page/keys.js" => (SCRIPT, include_str!("page/keys.js")),
        "studio/page/bearings.js" => (SCRIPT, include_str!("page/bearings.js")),
        "studio/page/twins.js" => (SCRIPT, include_str!("page/twins.js")),
        "studio/page/main.js" => (SCRIPT, include_str!("page/main.js")),
        _ => return None,
    })
}
