//! Tidying through the library: which point became which, and changes in a row.

use glyphfair::{
    Batch, Change, Contour, ContourPoint, Destination, Document, Drawing, ErrorKind, Glyph,
    OpenOptions, PointKind, SmoothOptions, TidyOptions, tidy_font,
};
use kurbo::Point;

use crate::judge::distance;
use crate::readers::{glyph_path, testdata, ufo_paths};

fn polygon(corners: &[(f64, f64)]) -> Contour {
    Contour::new(corners.iter().map(|&at| ContourPoint::new(at.into(), PointKind::Line)).collect())
}

fn lone(contours: Vec<Contour>) -> Glyph {
    Glyph::new(1000.0, vec![Drawing::new(contours)]).unwrap()
}

fn only(rule: &str) -> TidyOptions {
    let mut options = TidyOptions::default();
    options.rules.select([rule]).unwrap();
    options
}

/// With a needless node on its foot, and its right side a unit off upright.
const RECTANGLE: [(f64, f64); 5] = [(0., 0.), (150., 0.), (300., 0.), (301., 400.), (0., 400.)];

fn new_numbers(change: &Change, contour: usize, count: usize) -> Vec<Option<usize>> {
    (0..count).map(|point| change.new_point(0, contour, point)).collect()
}

#[test]
fn a_change_says_which_old_point_became_which_new_one() {
    let glyph = lone(vec![polygon(&[(500., 500.)]), polygon(&RECTANGLE)]);
    let change = glyph.tidy(&TidyOptions::default());
    assert!(change.adds_or_removes_points() && change.left_findings.is_empty());
    assert_eq!(new_numbers(&change, 0, 1), [None]);
    assert_eq!(new_numbers(&change, 1, 6), [Some(0), None, Some(1), Some(2), Some(3), None]);
    assert_eq!([0, 1, 4].map(|point| change.old_point(0, 1, point)), [Some(0), Some(2), None]);
    assert_eq!(change.old_point(9, 9, 0), None);
    let [moved] = change.moved[..] else { panic!("{:?}", change.moved) };
    assert_eq!(moved.from, RECTANGLE[moved.point + 1].into());
    assert_eq!((moved.contour, moved.from.distance(moved.to)), (1, 1.0));
    assert!((change.shift - 1.0).abs() < 0.1, "{}", change.shift);
    assert!(change.glyph().tidy(&TidyOptions::default()).is_empty());
}

#[test]
fn its_numbers_are_those_of_the_glyph_that_it_was_made_from() {
    let first = lone(vec![polygon(&RECTANGLE)]).tidy(&only("needless-point"));
    assert!(first.moved.is_empty() && !first.is_empty());
    let second = first.glyph().tidy(&only("crooked-line"));
    assert!(!second.adds_or_removes_points() && second.moved.len() == 1);
    assert_eq!(new_numbers(&second, 0, 5), [Some(0), Some(1), Some(2), Some(3), None]);
}

#[test]
fn raising_in_order_to_smooth_is_mapped_too() {
    use PointKind::{Move, OffCurve, Quadratic};
    let points = [(0., 0., Move), (90., 90., OffCurve), (180., 0., Quadratic)];
    let arch = points.map(|(x, y, kind)| ContourPoint::new(Point::new(x, y), kind));
    let change = lone(vec![Contour::new(arch.into())]).smooth(&SmoothOptions::default());
    assert!(change.adds_or_removes_points());
    assert_eq!(new_numbers(&change, 0, 3), [Some(0), Some(1), Some(3)]);
    assert_eq!(change.old_point(0, 0, 2), None);
}

fn glif(points: &str) -> Document {
    let text = format!(
        "<glyph name='a' format='2'><outline><contour>\n{points}</contour></outline></glyph>"
    );
    Document::from_bytes("a.glif", text.into_bytes(), &OpenOptions::default()).unwrap()
}

#[test]
fn a_change_of_a_mark_alone_is_a_change() {
    let mut document = glif(
        "<point x='0' y='0' type='line' smooth='yes'/>\n<point x='300' y='0' type='line'/>\n\
         <point x='300' y='400' type='line'/>\n<point x='0' y='400' type='line'/>\n",
    );
    let change = document.glyph(0).unwrap().tidy(&only("wrong-mark"));
    assert!(!change.is_empty() && change.moved.is_empty() && !change.adds_or_removes_points());
    document.apply([change.clone()]).unwrap();
    let saved = norad::Glyph::parse_raw(&document.to_bytes().unwrap()).unwrap();
    assert!(saved.contours[0].points.iter().all(|point| !point.smooth));
    assert_eq!(document.apply([change]).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn changes_in_a_row_are_saved_undone_and_redone() {
    let point =
        |(number, (x, y))| format!("<point x='{x}' y='{y}' type='line' identifier='p{number}'/>\n");
    let mut document = glif(&RECTANGLE.into_iter().enumerate().map(point).collect::<String>());
    let mut states = vec![document.to_bytes().unwrap()];
    for rule in ["needless-point", "crooked-line"] {
        let change = document.glyph(0).unwrap().tidy(&only(rule));
        let smoothed = change.glyph().smooth(&SmoothOptions::default());
        document.apply([change, smoothed]).unwrap();
        states.push(document.to_bytes().unwrap());
    }
    let saved = norad::Glyph::parse_raw(&states[2]).unwrap();
    let points = &saved.contours[0].points;
    let identifiers = points.iter().map(|point| point.identifier().unwrap().as_str());
    assert!(identifiers.eq(["p0", "p2", "p3", "p4"]) && points[1].x == points[2].x);
    assert_eq!(glyph_path(&saved).segments().count(), 4);
    for state in [1, 0] {
        document.undo();
        assert_eq!(document.to_bytes().unwrap(), states[state]);
    }
    document.redo();
    assert_eq!(document.to_bytes().unwrap(), states[1]);
}

#[test]
fn a_document_saves_what_a_batch_writes_and_its_shifts_are_true() {
    let (folder, options) = (tempfile::tempdir().unwrap(), TidyOptions::default());
    let [batch, applied] = ["Batch.ufo", "Applied.ufo"].map(|name| folder.path().join(name));
    let font = testdata("Faults.ufo");
    let report = tidy_font(&font, Destination::New(batch.clone()), &options).unwrap();
    let mut document = Document::open(&font).unwrap();
    let changes = Vec::from_iter(document.tidy(&options).into_iter().map(Result::unwrap));
    document.apply(changes.clone()).unwrap();
    document.save(Destination::New(applied.clone())).unwrap();
    let [old, batch, applied] = [font, batch, applied].map(ufo_paths);
    assert_eq!(batch, applied);
    let left: usize = changes.iter().map(|change| change.left_findings.len()).sum();
    assert_eq!(report.left().map(|(.., count)| count).sum::<usize>(), left);
    for name in ["curvature-jump", "lump"] {
        let shift = changes[document.glyph_index(name).unwrap()].shift;
        assert!((shift - distance(&old[name], &batch[name])).abs() < 0.3, "{name}: {shift}");
    }
}

#[test]
fn a_binary_gains_and_loses_points_only_on_its_way_to_a_ufo() {
    let (folder, options) = (tempfile::tempdir().unwrap(), TidyOptions::default());
    let open = |name| Document::open(testdata(name)).unwrap();
    let o = |document: &Document| {
        document.glyph(document.glyph_index("o").unwrap()).unwrap().tidy(&options)
    };
    let (mut document, ufo) = (open("Sample.ttf"), folder.path().join("Out.ufo"));
    assert!(!o(&document).adds_or_removes_points() && o(&document).warnings[0].contains("UFO"));
    document.solve_for(Destination::New(ufo.clone()), &options.smooth).unwrap();
    let change = o(&document);
    let nodes = change.glyph().nodes(0).len();
    assert!(nodes < change.glyph().drawings()[0].contours.len() * 8);
    document.apply([change]).unwrap();
    document.save(Destination::New(ufo.clone())).unwrap();
    assert_eq!(ufo_paths(ufo)["o"].segments().count(), nodes);

    assert!(o(&open("SampleVariable.ttf")).is_empty());
    let otf = Destination::New(folder.path().join("Out.otf"));
    let refused = open("Sample.otf").tidy_and_save(otf, &options, Batch::default());
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Unsupported);
}
