//! Lists where each option has an effect. A test fails until a new option has its entry.
//!
//! An option that asks for what holds anyway counts as having its effect, as `-r` does under `--tree`. So
//! does one whose effect depends on what the files hold. `config/format.rs` says which formats exclude each
//! other, and which cannot show data.

use super::needs::*;
use super::situation::Mode;
use crate::cli::args::{DIGITS, Word};

pub(super) struct Entry {
    /// An option's id is the name of its field in the clap structs.
    ids: &'static [&'static str],
    /// In any other mode the option is refused.
    pub(super) modes: &'static [Mode],
    /// The first need that is not met gives the note or the refusal.
    pub(super) needs: &'static [Need],
}

const fn entry(
    ids: &'static [&'static str],
    modes: &'static [Mode],
    needs: &'static [Need],
) -> Entry {
    Entry { ids, modes, needs }
}

const COMPARING: &[Mode] = &[Mode::Compare];
const NO_SEARCH: &[Mode] = &[Mode::Compare, Mode::Patch];
const NO_PATCH: &[Mode] = &[Mode::Compare, Mode::Search];
const ANY_MODE: &[Mode] = &[Mode::Compare, Mode::Patch, Mode::Search];

/// These options bear on the verdict of one pair, so a rule may hold them.
#[rustfmt::skip]
static FOR_ONE_PAIR: &[Entry] = &[
    // These options say how the files are read.
    entry(&["text", "binary", "encoding", "ignore_encoding", "strip_trailing_cr"], NO_PATCH, &[]),
    entry(&["decompress", "pre"], NO_PATCH, &[]),
    entry(&["pre_glob"], NO_PATCH, &[CONVERTER]),
    entry(&["structure"], COMPARING, &[]),
    entry(&["no_header", "separator", "skip_lines"], COMPARING, &[TABLES]),

    // These options say which changes count.
    entry(&["ignore_case", "max_distance"], NO_PATCH, &[]),
    entry(&["ignore_tab_expansion", "ignore_trailing_space", "ignore_space_change", "ignore_all_space"], COMPARING, &[]),
    entry(&["ignore_blank_lines"], COMPARING, &[TEXT_WITH_BLANK_LINES]),
    entry(&["ignore_matching_lines"], COMPARING, &[TEXT_WITH_MATCHING_LINES]),
    entry(&["wildcards"], COMPARING, &[LINES]),
    entry(&["ignore_ansi", "ignore_normalization", "mask", "mask_preset"], COMPARING, &[]),
    entry(&["abs_tol", "rel_tol"], COMPARING, &[FIELDS_TO_BOUND]),
    entry(&["ignore_order"], COMPARING, &[FIELDS_TO_REORDER]),
    entry(&["key", "ignore_field"], COMPARING, &[FIELDS]),
    entry(&["ignore_added"], COMPARING, &[LINES_TO_ADD, FILES_TO_ADD, DATA_TO_ADD]),
    entry(&["exact_integers"], COMPARING, &[TOLERANCE]),
    entry(&["decimal_comma"], COMPARING, &[NUMBERS]),
    entry(&["ignore_wrapping"], COMPARING, &[WORDS]),

    // These options say what a change is, and which script is found.
    entry(&["by"], ANY_MODE, &[TEXT_TO_SPLIT, ORDER_TO_SPLIT, DRAWN_PATCH, MARKS_IN_PATCH, TOKENS_TO_SHOW]),
    entry(&["metric"], NO_PATCH, &[TEXT_TO_MEASURE, ORDER_TO_MEASURE, EDITS_TO_COUNT]),
    entry(&["algorithm"], COMPARING, &[SOME_TEXT, SCRIPT]),
    entry(&["minimal"], NO_PATCH, &[]),
    entry(&["speed_large_files"], COMPARING, &[]),
    // The size of a tab decides what `-E` ignores.
    entry(&["tabsize"], NO_SEARCH, &[DRAWN_PATCH, TAB_STOPS]),
];

#[rustfmt::skip]
static FOR_THE_RUN: &[Entry] = &[
    // These options choose what to do.
    entry(&["short_help", "help", "version", "generate", "list_syntax"], ANY_MODE, &[]),
    entry(&["patch", "color_only"], NO_SEARCH, &[]),
    entry(&["search", "search_file"], NO_PATCH, &[]),
    entry(&["multiline", "engine"], NO_PATCH, &[SEARCH]),
    entry(&["ends"], NO_PATCH, &[SEARCH, NOT_BRIEF]),
    entry(&["git"], COMPARING, &[CALL_BY_GIT]),
    entry(&["exit_code", "rules"], COMPARING, &[]),
    entry(&["update"], COMPARING, &[OWN_FILES_TO_WRITE, PLAIN_FILES_TO_WRITE, FORMAT_FOR_AN_UPDATE]),

    // These options choose the files.
    entry(&["recursive", "no_ignore_file_name_case"], NO_PATCH, &[]),
    entry(&["new_file", "unidirectional_new_file", "no_dereference"], COMPARING, &[]),
    entry(&["from_file", "to_file"], COMPARING, &[OWN_CHOICE_OF_FILES]),
    entry(&["tree"], COMPARING, &[FORMAT_FOR_MANY_FILES, OWN_TREES]),
    entry(&["unpack"], COMPARING, &[FORMAT_FOR_MEMBERS, OWN_ARCHIVES]),
    entry(&["permissions"], COMPARING, &[TREE_WITH_MODES]),
    entry(&["find_renames", "no_renames"], COMPARING, &[TREE, WALK]),
    entry(&["exclude", "exclude_from", "gitignore", "include"], NO_PATCH, &[OWN_CHOICE_OF_FILES, RECURSIVE_SEARCH, WALK]),
    entry(&["exclude_path"], NO_PATCH, &[OWN_TREES, RECURSIVE_SEARCH, WALK]),
    entry(&["starting_file"], COMPARING, &[OWN_CHOICE_OF_FILES, WALK]),
    entry(&["ignore_file_name_case"], NO_PATCH, &[OWN_CHOICE_OF_FILES, NAMES_TO_MATCH, DIRECTORY]),

    // These options steer the engine.
    entry(&["memory"], COMPARING, &[OWN_CEILING]),
    entry(&["threads"], ANY_MODE, &[]),
    entry(&["explain"], COMPARING, &[ENGINE]),
    entry(&["horizon_lines"], COMPARING, &[NAME_DIFF]),
    entry(&["inhibit_hunk_merge"], COMPARING, &[NEVER]),
];

/// These options only say how the changes are shown, which `--update` does not do.
#[rustfmt::skip]
static SHOWING: &[Entry] = &[
    // These options choose a format.
    entry(&["brief"], NO_PATCH, &[]),
    entry(&["json"], NO_PATCH, &[NOT_BRIEF]),
    entry(&["unified_flag"], NO_SEARCH, &[NOT_BRIEF]),
    entry(&["unified_lines", "unified", "context_lines", "context"], COMPARING, &[NOT_BRIEF, TEXT_OR_STRINGS, LONGEST_CONTEXT]),
    entry(&["context_flag", "normal", "ed", "forward_ed", "rcs", "sdiff_merge_assist", "distance"], COMPARING, &[NOT_BRIEF]),
    entry(&["ifdef", "line_format", "old_line_format", "new_line_format", "unchanged_line_format"], COMPARING, &[SINGLE_FILES, NOT_BRIEF]),
    entry(&["old_group_format", "new_group_format", "changed_group_format", "unchanged_group_format"], COMPARING, &[SINGLE_FILES, NOT_BRIEF]),
    entry(&["side_by_side"], NO_SEARCH, &[FREE_LINES, NOT_BRIEF, DRAWN_PATCH]),
    entry(&["stat", "html", "markdown", "name_status"], NO_SEARCH, &[FREE_LINES, NOT_BRIEF]),
    entry(&["json_patch"], COMPARING, &[SINGLE_FILES, JSON_TO_READ]),
    entry(&["annotate", "junit"], COMPARING, &[]),

    // These options set the details of a format.
    entry(&[DIGITS], ANY_MODE, &[OWN_HUNKS, TEXT_OR_STRINGS, CONTEXT, LONGEST_CONTEXT]),
    entry(&["max_hunks"], COMPARING, &[HUNKS]),
    entry(&["show_c_function", "show_function_line"], COMPARING, &[TEXT, HEADINGS]),
    entry(&["label"], COMPARING, &[HEADER]),
    entry(&["report_identical_files"], COMPARING, &[SENTENCES]),
    entry(&["initial_tab", "suppress_blank_empty"], COMPARING, &[TEXT, MARKED_LINES]),
    entry(&["expand_tabs"], NO_SEARCH, &[TABS_TO_EXPAND]),
    entry(&["width"], NO_SEARCH, &[DRAWN_PATCH, WIDTH]),
    entry(&["left_column"], COMPARING, &[TEXT, PLAIN_COLUMNS]),
    entry(&["suppress_common_lines"], COMPARING, &[TEXT, TWO_COLUMNS]),
    entry(&["paginate"], COMPARING, &[GNU_FORMAT]),
    entry(&["refine"], COMPARING, &[TEXT_TO_REFINE, ORDER_TO_REFINE, JSON_OF_LINES]),

    // These options shape what is shown to people.
    entry(&["presume_output_tty"], ANY_MODE, &[]),
    entry(&["paging"], NO_SEARCH, &[OWN_PAGER]),
    entry(&["view"], ANY_MODE, &[FORMAT_WITH_VIEW]),
    entry(&["layout"], NO_SEARCH, &[LAYOUT]),
    entry(&["no_gutter"], NO_SEARCH, &[GUTTER, ONE_COLUMN]),
    entry(&["hyperlinks"], NO_SEARCH, &[LINKS]),
    entry(&["color"], ANY_MODE, &[FORMAT_WITH_COLOURS, COLOURS_TO_DROP]),
    entry(&["palette"], NO_SEARCH, &[COLOUR, PALETTE]),
    entry(&["syntax"], NO_SEARCH, &[LANGUAGE]),
    entry(&["syntax_theme"], NO_SEARCH, &[SYNTAX, CODE, COLOUR]),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    FOR_ONE_PAIR.iter().chain(FOR_THE_RUN).chain(SHOWING)
}

pub(crate) fn is_for_one_pair(option: &Word) -> bool {
    let mut entries = FOR_ONE_PAIR.iter();
    entries.any(|entry| entry.ids.contains(&option.id.as_str()))
}

pub(super) fn only_shows(id: &str) -> bool {
    SHOWING.iter().any(|entry| entry.ids.contains(&id))
}

pub(super) fn entry_of(id: &str) -> &'static Entry {
    let found = entries().find(|entry| entry.ids.contains(&id));
    found.unwrap_or_else(|| panic!("{id} has no entry in the table of effects"))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::args::Args;

    #[test]
    fn every_option_has_exactly_one_entry() {
        let command = Args::command();
        let options = command.get_arguments().filter(|arg| !arg.is_positional());
        let ids = options.map(|option| option.get_id().as_str());
        let mut ids: Vec<&str> = ids.chain([DIGITS]).collect();
        let mut listed: Vec<&str> = entries().flat_map(|entry| entry.ids).copied().collect();
        ids.sort_unstable();
        listed.sort_unstable();
        assert_eq!(listed, ids);
        assert!(LOOSENING.iter().all(|id| ids.contains(id)));
    }
}
