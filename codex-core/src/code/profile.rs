//! One profile for each language: its comments, literals and keywords, its relatives, and how books print it.

use super::literals::Literal::{self, *};
use crate::Language;

/// What it takes to cut a language into tokens, and to tell its code from words.
#[derive(Debug)]
pub(crate) struct Profile {
    pub line_comments: &'static [&'static str],
    pub(super) block_comments: &'static [(&'static str, &'static str)],
    pub(super) nests_comments: bool,
    /// The first that fits is taken.
    pub(super) literals: &'static [Literal],
    /// With spaces between them.
    pub keywords: &'static str,
    /// How many names can stand side by side, as a type and its variable do. 0 is any number.
    pub(super) adjacent_names: usize,
    pub ends_statements: bool,
    /// Indentation has a meaning.
    pub is_indented: bool,
    /// Text needs no quotes, so a bracket or an apostrophe can stand alone.
    pub has_bare_text: bool,
    /// Characters that mean nothing outside strings and comments.
    pub strays: &'static str,
    /// Signs that autocorrection also makes, but that are its own.
    pub unicode_signs: &'static str,
    /// The words that go on with a body or close it, where no bracket does.
    pub continuations: &'static str,
    /// The languages that share its tokens, so that a slip in one is a slip in all.
    pub relatives: &'static [Language],
    /// A number can start a line, so that is no typed line number.
    pub has_leading_numbers: bool,
    /// A word and a colon can be a line of it, so that is no heading over its output.
    pub has_bare_keys: bool,
    /// It has `->`, so an arrow in it may have been typed as that.
    pub has_arrows: bool,
    /// Its lines are commands, for which nearly any words can pass.
    pub is_commands: bool,
    /// A body can end with a value that has no `;`.
    pub has_tail_values: bool,
    /// Exercises letter its statements, as in `a) SELECT`.
    pub has_lettered_statements: bool,
}

const PLAIN: Profile = Profile {
    line_comments: &[],
    block_comments: &[],
    nests_comments: false,
    literals: &[Line("\""), Line("'")],
    keywords: "",
    adjacent_names: 0,
    ends_statements: false,
    is_indented: false,
    has_bare_text: false,
    strays: "",
    unicode_signs: "",
    continuations: "",
    relatives: &[],
    has_leading_numbers: false,
    has_bare_keys: false,
    has_arrows: false,
    is_commands: false,
    has_tail_values: false,
    has_lettered_statements: false,
};

const TEXT: Profile = Profile { literals: &[Line("\"")], has_bare_text: true, ..PLAIN };
const HASH: Profile = Profile { line_comments: &["#"], ..PLAIN };
const SLASHES: Profile =
    Profile { line_comments: &["//"], block_comments: &[("/*", "*/")], ..PLAIN };
/// A page with scripts, a template, or a file of unknown kind: it may have any of the usual comments.
const MIXED: Profile = Profile {
    line_comments: &["//", "# "],
    block_comments: &[("/*", "*/"), ("<!--", "-->")],
    has_bare_text: true,
    ..PLAIN
};
const TRIPLE: Literal = Lines("\"\"\"");

const C: Profile = Profile {
    literals: &[CppRaw, Line("\""), Line("'")],
    keywords: "alignas auto bool break case catch char class concept const consteval constexpr continue \
        decltype default define delete do double else endif enum explicit extern false final float for \
        friend goto if ifdef ifndef include inline int long mutable namespace new noexcept nullptr \
        operator override pragma private protected public register requires restrict return short signed \
        sizeof static struct switch template this throw true try typedef typename union unsigned using \
        virtual void volatile while and or not",
    adjacent_names: 2,
    ends_statements: true,
    strays: "`",
    relatives: &[Language::C, Language::CPP, Language::CSHARP, Language::JAVA],
    ..SLASHES
};

const JAVA: Profile = Profile {
    literals: &[TRIPLE, Line("\""), Line("'")],
    keywords: "abstract assert boolean break byte case catch char class continue default do double else \
        enum exports extends false final finally float for if implements import instanceof int interface \
        long module native new null opens package permits private protected provides public record \
        requires return sealed short static super switch synchronized this throw throws transient \
        transitive true try uses var void volatile when while with yield",
    has_arrows: true,
    ..C
};

const CSHARP: Profile = Profile {
    literals: &[Raw("\"\"\"", "\"\"\""), Verbatim("@\""), Verbatim("@$\""), Line("\""), Line("'")],
    keywords: "abstract and as ascending async await base bool break by byte case catch char checked class \
        const continue decimal default delegate descending do double dynamic else enum equals event \
        explicit extern false finally fixed float for foreach from get global goto group if implicit in \
        init int interface internal into is join let lock long namespace new not null object on operator \
        or orderby out override params partial private protected public readonly record ref required \
        return sealed select set short static string struct switch this throw true try typeof uint ulong \
        unsafe using var virtual void volatile when where while with yield",
    ..C
};

const JAVASCRIPT: Profile = Profile {
    literals: &[Line("\""), Line("'"), Template, Regex],
    keywords: "abstract as async await break case catch class const continue debugger declare default \
        delete do else enum export extends false finally for from function get if implements import in \
        infer instanceof interface is keyof let module namespace new null of override private protected \
        public readonly return satisfies set static super switch this throw true try type typeof \
        undefined var void while yield",
    adjacent_names: 1,
    relatives: &[Language::JAVASCRIPT, Language::TYPESCRIPT],
    ..SLASHES
};

const PYTHON: Profile = Profile {
    literals: &[TRIPLE, Lines("'''"), Line("\""), Line("'")],
    keywords: "False None True and as assert async await break case class continue def del elif else except \
        finally for from global if import in is lambda match nonlocal not or pass print raise return try \
        while with yield",
    adjacent_names: 1,
    is_indented: true,
    strays: "`",
    ..HASH
};

const RUST: Profile = Profile {
    nests_comments: true,
    literals: &[RustRaw, Lines("\""), Character],
    keywords: "as async await break const continue crate dyn else enum extern false fn for if impl in let \
        loop match mod move mut pub ref return self static struct super trait true type union unsafe use \
        where while",
    relatives: &[],
    has_arrows: true,
    has_tail_values: true,
    ..C
};

const GO: Profile = Profile {
    literals: &[Raw("`", "`"), Line("\""), Line("'")],
    keywords: "break case chan const continue default defer else fallthrough false for func go goto if \
        import interface map nil package range return select struct switch true type var",
    adjacent_names: 2,
    has_arrows: true,
    ..SLASHES
};

const PHP: Profile = Profile {
    line_comments: &["//", "#"],
    block_comments: &[("/*", "*/"), ("?>", "<?")],
    literals: &[Page, Heredoc, Lines("\""), Lines("'")],
    keywords: "abstract and array as break case catch class const continue default do echo else elseif enum \
        extends false final finally fn for foreach function global if implements include instanceof \
        interface match namespace new null or print private protected public readonly require return \
        static switch throw trait true try use while yield",
    adjacent_names: 2,
    ends_statements: true,
    ..SLASHES
};

const RUBY: Profile = Profile {
    block_comments: &[("=begin", "=end")],
    literals: &[
        Heredoc,
        InterpolatedLines("\"", "#{"),
        Lines("'"),
        Regex,
        PercentQuote,
        Escape("$"),
    ],
    continuations: "else elsif end ensure in rescue when",
    keywords: "begin break case class def else elsif end ensure false module next nil require rescue return \
        self super then true unless until when while yield",
    ..HASH
};

const SQL: Profile = Profile {
    line_comments: &["--", "# ", "//"],
    literals: &[Psql, Raw("'", "'"), RawLine("\""), RawLine("`"), Raw("$$", "$$")],
    keywords: "ALTER BETWEEN CONSTRAINT CREATE DEFAULT DELETE DISTINCT DROP EXISTS FOREIGN FROM GROUP HAVING \
        INNER INSERT INTO JOIN LEFT LIKE LIMIT ORDER OUTER PRIMARY REFERENCES RIGHT SELECT TABLE UNION \
        UNIQUE UPDATE VALUES WHERE",
    has_lettered_statements: true,
    ..SLASHES
};

const SHELL: Profile = Profile {
    literals: &[Heredoc, Escape("\\"), Escape("$"), InterpolatedLines("\"", "$("), Raw("'", "'")],
    continuations: "do done elif else esac fi then } ;",
    has_bare_text: true,
    ..HASH
};

const KOTLIN: Profile = Profile {
    literals: &[RawTriple, Interpolated("\"", "${"), Character],
    has_arrows: true,
    ..SLASHES
};

const LISP: Profile = Profile {
    line_comments: &[";"],
    block_comments: &[("#|", "|#")],
    literals: &[Escape("\\"), Lines("\"")],
    ..PLAIN
};

impl Profile {
    /// For a language that is not known, only double quotes mean anything.
    pub fn of(language: Option<Language>) -> &'static Self {
        let Some(language) = language else { return &TEXT };
        match language {
            Language::ADA => {
                &Self { line_comments: &["--"], literals: &[RawLine("\""), Character], ..PLAIN }
            }
            Language::BASIC => &Self {
                line_comments: &["'", "’", "‘", "REM ", "Rem "],
                has_leading_numbers: true,
                literals: &[RawLine("\"")],
                ..PLAIN
            },
            Language::C | Language::CPP | Language::OBJECTIVE_C => &C,
            Language::CLOJURE | Language::LISP => &LISP,
            Language::CSHARP => &CSHARP,
            Language::CSS => &Self { literals: &[Url, Line("\""), Line("'")], ..SLASHES },
            Language::DART => &Self {
                literals: &[
                    Raw("r'''", "'''"),
                    Raw("r'", "'"),
                    Raw("r\"\"\"", "\"\"\""),
                    Raw("r\"", "\""),
                    TRIPLE,
                    Lines("'''"),
                    Interpolated("\"", "${"),
                    Interpolated("'", "${"),
                ],
                adjacent_names: 4,
                ..SLASHES
            },
            Language::DOCKERFILE => &SHELL,
            Language::SHELL => &Self { is_commands: true, ..SHELL },
            Language::ELIXIR => {
                &Self { literals: &[TRIPLE, Lines("\""), Line("'"), Regex, CodePoint], ..HASH }
            }
            Language::ERLANG => &Self {
                line_comments: &["%"],
                literals: &[Lines("\""), Line("'"), Escape("$")],
                ..PLAIN
            },
            Language::FORTRAN => &Self {
                line_comments: &["!"],
                has_leading_numbers: true,
                literals: &[RawLine("\""), RawLine("'")],
                ..PLAIN
            },
            Language::GO => &GO,
            Language::HASKELL => &Self {
                line_comments: &["--"],
                block_comments: &[("{-", "-}")],
                has_arrows: true,
                unicode_signs: "→←⇒",
                literals: &[Line("\""), CharacterOrPrime],
                ..PLAIN
            },
            Language::HTML | Language::XML => &Self {
                block_comments: &[("<!--", "-->")],
                relatives: &[Language::HTML, Language::XML],
                ..TEXT
            },
            Language::INI => {
                &Self { line_comments: &[";", "#"], has_leading_numbers: true, ..TEXT }
            }
            Language::JAVA => &JAVA,
            Language::JAVASCRIPT | Language::TYPESCRIPT => &JAVASCRIPT,
            Language::JSON => &Self { adjacent_names: 1, ..SLASHES },
            Language::JULIA => &Self {
                block_comments: &[("#=", "=#")],
                literals: &[TRIPLE, InterpolatedLines("\"", "$("), CharacterOrPrime],
                unicode_signs: "−≤≥≠×→←⇒",
                ..HASH
            },
            Language::KOTLIN => &KOTLIN,
            Language::SCALA => &Self { unicode_signs: "←⇒→", ..KOTLIN },
            Language::SWIFT => &Self {
                literals: &[SwiftRaw, RawTriple, Interpolated("\"", "\\("), Character],
                ..KOTLIN
            },
            Language::LUA => &Self {
                line_comments: &["--"],
                block_comments: &[("--[[", "]]"), ("--[=[", "]=]"), ("--[==[", "]==]")],
                literals: &[
                    Raw("[[", "]]"),
                    Raw("[=[", "]=]"),
                    Raw("[==[", "]==]"),
                    Line("\""),
                    Line("'"),
                ],
                ..PLAIN
            },
            Language::MATLAB => &Self {
                line_comments: &["%", "#"],
                block_comments: &[("%{", "%}")],
                literals: &[RawLine("\""), Transposable],
                ..PLAIN
            },
            Language::PASCAL => &Self {
                block_comments: &[("{", "}"), ("(*", "*)")],
                literals: &[RawLine("'")],
                ..SLASHES
            },
            Language::PERL => &Self {
                block_comments: &[("=pod", "=cut"), ("=head", "=cut")],
                literals: &[
                    Heredoc,
                    PerlQuote,
                    PunctuationVariable,
                    Lines("\""),
                    Lines("'"),
                    Regex,
                    Raw("$#", ""),
                ],
                ..HASH
            },
            Language::PHP => &PHP,
            Language::POWERSHELL => &Self {
                block_comments: &[("<#", "#>")],
                literals: &[Escape("`"), BacktickEscaped, Raw("'", "'")],
                ..HASH
            },
            Language::PYTHON => &PYTHON,
            Language::R => &Self {
                literals: &[
                    Raw("r\"(", ")\""),
                    Raw("R\"(", ")\""),
                    Lines("\""),
                    Lines("'"),
                    RawLine("`"),
                ],
                has_arrows: true,
                ..HASH
            },
            Language::RUBY => &RUBY,
            Language::RUST => &RUST,
            Language::SQL => &SQL,
            Language::TOML => &Self {
                literals: &[TRIPLE, Raw("'''", "'''"), Line("\""), RawLine("'")],
                adjacent_names: 1,
                ..HASH
            },
            Language::YAML => &Self {
                line_comments: &["#"],
                is_indented: true,
                has_leading_numbers: true,
                has_bare_keys: true,
                ..TEXT
            },
            _ => &TEXT,
        }
    }

    /// For a source file, of which there are more kinds than languages that a block can be in.
    pub fn of_file(name: &str, text: &str) -> &'static Self {
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let language = match extension.to_ascii_lowercase().as_str() {
            "h" | "ino" | "cu" | "glsl" | "mm" => Some(Language::C),
            "jsx" | "tsx" => Some(Language::JAVASCRIPT),
            "kts" | "gradle" | "groovy" => Some(Language::KOTLIN),
            "scss" | "less" => Some(Language::CSS),
            "m" if text.contains("#import") => Some(Language::OBJECTIVE_C),
            "m" => Some(Language::MATLAB),
            "html" | "htm" => None,
            "php" if text.contains("?>") => None,
            _ => Language::of_file(name),
        };
        language.map_or(&MIXED, |language| Self::of(Some(language)))
    }

    pub fn of_language(language: Language) -> &'static Self {
        Self::of(Some(language))
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.keywords.split(' ').any(|keyword| keyword == word)
    }
}
