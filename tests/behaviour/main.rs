//! Tests through the public API and the binary. One program, so that it links once.

mod drag_judge;
mod eye;
mod judge;
mod readers;
mod shapes;

mod constructing_curves;
mod documents;
mod editing_outlines;
mod finding_controls;
mod following;
mod keeping_the_drawing;
mod smoothing_paths;
mod tidying_documents;
mod tidying_outlines;

#[cfg(feature = "cli")]
mod sandbox;
#[cfg(feature = "cli")]
mod commands {
    mod bad_input;
    mod baselines;
    mod building_families;
    mod checking;
    mod configuration;
    mod converting_binaries;
    mod corner_components;
    mod drawing;
    mod editing;
    mod fair_curves;
    mod families;
    mod finding_fonts;
    mod glyphs_sources;
    mod help;
    mod hooks_and_workflows;
    mod init;
    mod keeping_drawings;
    mod keeping_the_typeface;
    mod listing;
    mod matching_masters;
    mod odd_binaries;
    mod odd_sources;
    mod patching_binaries;
    mod patching_ufos;
    mod point_repairs;
    mod point_rules;
    mod proofs;
    mod recommended_rules;
    mod remapped_axes;
    mod repairing_kinks;
    mod reports;
    mod revisions;
    mod safe_writing;
    mod sharing_pieces;
    mod stale_hints;
    mod stale_tables;
    mod stopped_runs;
    mod tidying;
    mod unmatched_masters;
    mod variable_binaries;
    mod warnings;
    mod whole_families;
    mod whole_glyphs;
}
