//! The table of rules. The manual's page is made from it, and a test holds the two together.

use super::severity::Severity::{self, Error, Note, Warning};

/// All that is said of a rule.
pub(super) struct Entry {
    pub name: &'static str,
    pub severity: Severity,
    /// Completes "It finds".
    pub summary: &'static str,
    pub reason: &'static str,
    /// For an editor, so it names no option. A rule without one is about the run, and not the book.
    pub remedy: &'static str,
    /// Markdown. An example in a code fence is tested as it stands.
    pub example: &'static str,
}

/// A kind of [`Finding`](super::Finding). Its name is as stable as an option's.
///
/// ```
/// use codex_core::finding::{Rule, Severity};
///
/// let rule: Rule = "line-too-wide".parse()?;
/// assert_eq!(rule.severity(), Severity::Warning);
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule(pub(super) u8);

macro_rules! rules {
    ($($constant:ident $name:literal $severity:ident $summary:literal $reason:literal $remedy:literal $example:literal;)*) => {
        #[allow(clippy::upper_case_acronyms, non_camel_case_types, reason = "it only counts the constants")]
        enum Index { $($constant),* }

        impl Rule {
            $(pub(crate) const $constant: Self = Self(Index::$constant as u8);)*
        }

        pub(super) const TABLE: &[Entry] = &[$(Entry {
            name: $name,
            severity: $severity,
            summary: $summary,
            reason: $reason,
            remedy: $remedy,
            example: $example,
        }),*];
    };
}

rules! {
    // Code: --test.
    TYPOGRAPHIC_CHARACTER "typographic-character" Error
        "a curly quote, a dash or an arrow where code needs a plain sign"
        "Autocorrection puts these in as one types, and no compiler takes them. Where no test has shown that it breaks the code, it is a warning."
        "Retype the character."
        "```javascript\nconsole.log(“High tide”);\n```";
    STRAY_CHARACTER "stray-character" Error
        "a character that means nothing in the language"
        "It is mostly left over from the markup that the text was written in."
        "Delete it."
        "```rust\nlet level = 3; `\n```";
    OPEN_STRING "open-string" Error
        "a string that nothing closes"
        "All that follows would be read as part of it."
        "Add the closing quote."
        "```javascript\nconsole.log('High tide);\n```";
    UNPAIRED_BRACKET "unpaired-bracket" Error
        "a bracket without a partner, which no excerpt explains"
        "A bracket is easily lost when a line is wrapped or retyped. It is a warning if the partner would stand beyond an end of a part of a program, and no code style marks that end."
        "Add its partner, or delete it."
        "```javascript\nlet most = Math.max(3, 4;\nconsole.log(most);\n```";
    MISSPELT_KEYWORD "misspelt-keyword" Error
        "a word that is one slip away from a keyword"
        "The line cannot be read as it stands."
        "Correct the spelling."
        "```javascript\nfucntion moor() {\n}\n```";
    MISSPELT_NAME "misspelt-name" Error
        "a name that is declared nowhere, and is one slip away from one that is"
        "A reader who types it in gets an error."
        "Correct the spelling."
        "```javascript\nlet total = 1;\nconsole.log(totla);\n```";
    STRAY_INDENTATION "stray-indentation" Error
        "a line of Python that is indented as no line before it allows"
        "Indentation decides what Python does, and print easily shifts it. It is a warning in a block that is in no code style, and has a label or words among its code."
        "Line it up with the lines that it belongs to."
        "```python\nlevel = max(1, 2)\n print(level)\n```";
    MISSING_OPERAND "missing-operand" Error
        "two signs with nothing between them"
        "A name or a number has been lost."
        "Put back what is missing."
        "```javascript\nlet level = = 1;\n```";
    MISSING_SEMICOLON "missing-semicolon" Error
        "a statement without its `;`, among others that have one"
        "The next line would be read as part of it."
        "Add the semicolon."
        "```cpp\ndeck.shuffle()\ndeck.deal(5);\n```";
    SYNTAX_ERROR "syntax-error" Error
        "a syntax error that one small repair mends, and that no other reading explains"
        "A slip of the finger is small. The message names the repair."
        "Correct the line."
        "```javascript\nlet level = Math.max(3 4);\nconsole.log(level);\n```";
    DOUBTFUL_SYNTAX "doubtful-syntax" Warning
        "a syntax error that no small repair mends, within a body that leaves nothing out"
        "It may be a larger mistake, or syntax that the installed tool is too old for."
        "Check the line."
        "```javascript\nfunction rise(level) {\n  if level > 1 { return 2; }\n}\n```";
    MISFIT_CALL "misfit-call" Error
        "a call that does not fit a function of the same block"
        "One of the two was changed without the other."
        "Make the call and the function agree."
        "```rust\nfn greet(_: u8) {}\nfn main() {\n    greet(1, 2);\n}\n```";
    MISSING_IMPORT "missing-import" Error
        "a standard name in a whole program, which no block of the document imports"
        "A reader has no way to know which line to add."
        "Add the import."
        "```rust\nfn main() {\n    let _ = HashMap::<u8, u8>::new();\n}\n```";
    DECLARED_TWICE "declared-twice" Error
        "a variable that one line declares, and the next again"
        "The old line was kept beside its replacement."
        "Delete one of the two."
        "```javascript\nconst port = 80;\nconst port = 81;\n```";
    UNDEFINED_VARIABLE "undefined-variable" Error
        "the one name that a whole program lacks, if the book has it nowhere else"
        "The variable or the function was renamed, or its declaration was cut."
        "Declare it, or correct the name."
        "```rust\nfn main() {\n    let _ = height + 1;\n}\n```";
    MISSING_HEADER "missing-header" Error
        "a header of a whole program that is not on `CPATH`, if that is set"
        "Whoever sets that path has said that all the book's headers are there."
        "Correct the header's name."
        "`#include \"crad.h\"`, where the folder has `card.h`.";
    COMPILER_ERROR "compiler-error" Error
        "any other error in code that needs nothing from elsewhere"
        "The compiler has seen all that a reader would type in. It is a warning where a comment or the text nearby speaks of errors, and in a part of a program unless a value is misused."
        "Correct the code."
        "```rust\nlet depth: u8 = \"4\";\n```";
    UNKNOWN_STANDARD_NAME "unknown-standard-name" Warning
        "a name that the standard library of the installed tool lacks, or an installed module"
        "It is wrong, unless it came with a newer release."
        "Check the name."
        "```python\nimport math\nprint(math.high_tide(4))\n```";
    NEARLY_KNOWN_NAME "nearly-known-name" Warning
        "a name that the book has nowhere else, one letter or a capital away from one that an earlier block declares"
        "It is probably meant to be that one, unless it comes from code that the book does not print."
        "Check the spelling."
        "One block defines `readDepth`, and a later one calls `readdepth`.";
    OUTDATED_PRINT "outdated-print" Warning
        "Python 2's `print` statement, in a book that has it only once or mostly calls the function"
        "It was probably missed when the book was brought up to date."
        "Put its arguments in parentheses."
        "`print \"Casting off\"`, after two blocks with `print(level)`.";
    DOES_NOT_FAIL "does-not-fail" Error
        "a block with the comment `codex: fails` that has no error"
        "The text around it speaks of an error that a reader will not get."
        "Put the error back, or remove the comment."
        "`let depth = 4;` with that comment.";
    PROGRAM_FAILED "program-failed" Error
        "a program that crashes, ends with an error or does not end, when it is run"
        "A reader who runs it sees the same. It is no finding if the book foretells or prints the crash, or if a file or a service is missing, and a warning if the text nearby speaks of errors."
        "Correct the program."
        "A program that divides by zero.";
    WRONG_OUTPUT "wrong-output" Error
        "printed output, or a result in a comment, that is not what the program gives"
        "The program was changed after its output was pasted in. Where it is a guess that a block or a comment is the output, it is a warning."
        "Print what the program gives."
        "The book shows `41`, and the program prints `42`.";
    COMMAND_FAILED "command-failed" Error
        "a block on which one of your own commands fails"
        "Its exit status is the verdict."
        "Correct the code."
        "A linter, given with `--exec`, exits with 1.";
    NOT_FIXED "not-fixed" Note
        "a repair that the manuscript cannot take"
        "An edit is made only if it loses nothing and reads back as it was meant."
        ""
        "The configuration strips the quote that a fix would put in.";
    UNTRUSTED_COMMANDS "untrusted-commands" Warning
        "`<test>` commands in a configuration that the document chose"
        "They are not run, since anyone may have written them."
        ""
        "The property `codex-configfile` names a file with a `<test>`.";
    RECORDED_COMMANDS "recorded-commands" Note
        "`<test>` commands that run because the sync record names their configuration"
        "Repeating a record's run trusts that record."
        ""
        "`codex --test -o code`, with no document.";

    // The text around the code: --test.
    MISSING_LISTING "missing-listing" Warning
        "a reference to a listing that its chapter does not have"
        "Listings were renumbered or taken out, and the text was not. A chapter that is not in the run is not judged."
        "Correct the number."
        "\"See Listing 3-9\", where chapter 3 has eight listings.";
    NAME_IN_PROSE "name-in-prose" Warning
        "a name set as code in the text, which the listing beside it spells otherwise or lacks"
        "The name is misspelt, or the code was changed and the text was not. After a pull, a sync or a fix, it also finds each mention of a name that has just left the book."
        "Make the text and the code agree."
        "The text has `total_jar`, and the listing above it `total_jars`.";
    EXCERPT_DIFFERS "excerpt-differs" Warning
        "a block that reprints lines of a listing, by the text's word or by its line numbers, and differs from them"
        "One of the two was corrected without the other. A later version of a program is no excerpt."
        "Make the excerpt and the listing agree."
        "After \"Look again at Listing 1-1\", a line has `min` where the listing has `max`.";

    // The project: --project.
    PROJECT_DIFFERS "project-differs" Error
        "a block that is plainly from a file of the project, and differs from it"
        "One of the two was changed without the other."
        "Find out which is right, and correct the other."
        "The book has `log.recrod(level)`, and the project `log.record(level)`.";
    SOURCE_GONE "source-gone" Error
        "a linked block whose source is gone, or cannot be read whole"
        "The book shows code that its readers will not find."
        "Bring the code back, or take the listing out."
        "The function has been deleted since the link was accepted.";
    BROKEN_PIN "broken-pin" Error
        "a pin that leads to no file or region"
        "The block can be held against nothing."
        "Correct the comment."
        "`codex: source=tide.rs#gone`";
    SHORTENED "shortened" Note
        "a block that leaves out lines or comments of its source with no mark"
        "A reader may take it for the whole."
        "A line of dots would tell the reader."
        "The book shows a function without its second line.";
    NOT_IN_PROJECT "not-in-project" Warning
        "a project that has no block of the book"
        "It is probably the wrong folder."
        ""
        "`--project docs`, where `src` was meant.";
    SOURCE_PASSED_OVER "source-passed-over" Note
        "a file of the project that is unreadable or too large"
        "A block from it would not be found."
        ""
        "A generated table of 5 MiB.";

    NOT_PATCHED "not-patched" Note
        "a difference that is left out of a patch"
        "A patch changes only what plainly corresponds, as a pull does."
        ""
        "The book has a line that the project lacks.";

    // Pulls that are not made: --pull.
    DELETES_LINE "deletes-line" Error
        "a pull that would delete a line, or several words of one, that only the book has"
        "The line may be the point of a step."
        "Correct the listing by hand."
        "The book's step ends with a call that the finished program lacks.";
    DELETES_COMMENT "deletes-comment" Error
        "a pull that would delete a comment that only the book has, or part of one"
        "It is probably the author's explanation."
        "Correct the listing by hand."
        "The author has gone on where the project's comment ends.";
    BEYOND_THE_ENDS "beyond-the-ends" Error
        "a pull that would bring in a line from beyond the block's ends"
        "The author has chosen where the excerpt starts and ends."
        "Correct the listing by hand."
        "The block's last line has become two in the project.";
    TEXT_OF_ANOTHER_FILE "text-of-another-file" Error
        "a pull that would change text that another file has word for word"
        "The text is likelier to be from that file than to be out of date."
        "Correct the listing by hand."
        "The block shows a method of one class, and another class has one much like it.";
    CHANGES_MOST_LINES "changes-most-lines" Error
        "a pull that would put other words into most lines of a block"
        "It is more likely another use of the same pattern."
        "Correct the listing by hand."
        "The settings of one network, and those of another.";
    HALF_WRITTEN_SOURCE "half-written-source" Error
        "a pull that would cut a block short where its linked file ends"
        "The file may be in the middle of being saved."
        "Save the file whole."
        "The file stops after the block's third line.";
    UNPAIRS_BRACKETS "unpairs-brackets" Error
        "a pull that would leave brackets less well paired"
        "The two texts do not end at the same place."
        "Correct the listing by hand."
        "The block would lose its closing brace.";
    UNPAIRS_QUOTES "unpairs-quotes" Error
        "a pull that would leave a string or a comment open"
        "The two texts do not end at the same place."
        "Correct the listing by hand."
        "The block would gain the first quote of a long string.";
    GUESSED_ENCODING "guessed-encoding" Error
        "a pull that would write a word whose encoding is a guess"
        "Garbled letters look like text, and nothing shows the damage later."
        "Save the source as UTF-8."
        "A file in Windows-1251 has a Russian word, and the book has none.";
    LEFT_ALONE "left-alone" Error
        "a block that differs, and cannot be pulled for another reason"
        "Nothing plainly corresponds, or the manuscript cannot take the edit."
        "Correct the listing by hand."
        "Two files are equally likely to be its source.";

    // Code files: --sync and --check.
    SYNC_CONFLICT "sync-conflict" Error
        "a file and a block that cannot be brought into step without a loss"
        "Either would overwrite someone's work. This rule cannot be ignored."
        "Join the two changes."
        "The same line was changed in the manuscript and in its file.";
    FILE_DRIFT "file-drift" Error
        "a file that is missing, or is not as its block would write it"
        "The readers' code is not the book's."
        "Extract the code again."
        "A listing was corrected after the last extraction.";
    STRAY_FILE "stray-file" Warning
        "a file that looks generated, but has no block"
        "It is probably left from a listing that was taken out."
        "Delete the file."
        "`list0309.txt`, in a chapter with eight listings.";
    LEFTOVER_FILE "leftover-file" Note
        "a recorded file whose block is gone"
        "It stays until it is pruned."
        "Delete the file."
        "A listing was deleted after the last sync.";
    EDITED_HEADER "edited-header" Warning
        "an edit to the comment that opens a file"
        "That comment is made from the caption, so the edit goes nowhere."
        "Edit the caption."
        "The title in `// Listing 3-2. Sorting` was reworded.";
    CHANGED_GUESS "changed-guess" Warning
        "an edit after which other blocks or languages are guessed at"
        "The files can then have other names or contents."
        "Give the code a style of its own."
        "A sentence was added to a listing that has no code style.";
    OTHER_OPTIONS "other-options" Note
        "a run that does not name the options that the files were made with"
        "With other options, its blocks may have other names than the files. A sync that names none takes the recorded ones."
        ""
        "`--check -l rust`, after a sync without `-l`.";

    // The manuscript: every mode.
    LISTING_NUMBER "listing-number" Warning
        "a gap, a repeat, a step back or another chapter in the numbers of listings"
        "A listing was moved, or is not in a code style."
        "Correct the caption."
        "Listing 3-4 follows Listing 3-2.";
    UNNUMBERED_CAPTION "unnumbered-caption" Warning
        "a caption with no number"
        "Its block is a snippet, with a name that shifts."
        "Start the caption like \"Listing 3-2\"."
        "`Sorting a list`, in the caption style.";
    CAPTION_WITHOUT_CODE "caption-without-code" Note
        "a listing's caption with no code beside it"
        "The code may be a picture, or be in another style."
        "Put the code beside it, as text in a code style."
        "A caption above a screenshot.";
    NAME_TAKEN "name-taken" Warning
        "a block whose file name another has"
        "It gets `-2` before its extension."
        "Give each listing a number of its own."
        "Two listings are numbered 3-2.";
    WINDOWS_NAME "windows-name" Note
        "a file name that Windows cannot hold"
        "Readers there could not unpack it."
        "Choose another name."
        "`codex: file=aux.c`";
    LINE_TOO_WIDE "line-too-wide" Warning
        "a line with more columns than the width that is set"
        "It wraps in print, where a reader may take it for two."
        "Break the line."
        "A line of 81 columns, with `--width 80`.";
    UNKNOWN_WIDTH "unknown-width" Note
        "blocks whose page, frame or font has no known width"
        "`--width auto` cannot check them."
        ""
        "Code in a font of which codex has no measurements.";
    UNREAD_CONTENT "unread-content" Warning
        "something that the page shows and the code lacks"
        "The file is not all that a reader sees."
        "Type it as plain text."
        "A line that is indented with its paragraph's margin.";
    NO_CODE "no-code" Warning
        "a document in which no code was found"
        "Its code is probably in a style that was not named. Among other documents that have code, as for a preface, it is a note."
        "Set the code in a code style."
        "The code is in the style `Program`, with the default configuration.";
    STYLE_LEFT_OUT "style-left-out" Note
        "a style that looks like code or captions, and is not taken"
        "The default configuration knows only the usual names."
        ""
        "The style `Sidebar Code`, beside `Code`.";
    GUESSED_STYLES "guessed-styles" Note
        "what `-f auto` has chosen"
        "A guess can be wrong, and a saved configuration cannot change."
        ""
        "The style `Listing` was taken for code.";
    BAD_COMMENT "bad-comment" Warning
        "a `codex:` comment that is not understood"
        "It has no effect."
        "Correct the comment."
        "`codex: skpi`";
    BAD_PROPERTY "bad-property" Warning
        "a `codex-` property that is unknown, or whose value makes no sense"
        "It has no effect."
        "Correct the document's property."
        "`codex-chapter-number` is `###`.";
    PASSED_OVER "passed-over" Warning
        "a document that is not taken as the rest are"
        "A chapter would be missing in silence."
        "Save it as .docx or .odt."
        "`chapter3.doc`, in the book's folder.";
    DOCUMENT_ERROR "document-error" Error
        "a document that cannot be read or written"
        "None of its code is dealt with. This rule cannot be ignored, and its exit status is 2."
        "Open it in its word processor, and save it again."
        "A file with a password.";
}
