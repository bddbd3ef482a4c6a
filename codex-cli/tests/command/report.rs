//! `--report`.

use codex_fixtures::escape;
use codex_fixtures::odf::{PROSE, caption, code, odt};

use crate::folder::Folder;
use crate::project::{BODY, drifted};

const MARKUP: &str = "</script><img src=x onerror=\"document.body.textContent='ran'\">";

/// It has a failure, a difference, a warning and a block that is right.
fn reported() -> Folder {
    let folder = drifted();
    let blocks = [
        caption(&format!("Listing 1-1. Berths in a.json {}", escape(MARKUP)))
            + &code("{\"berth\": 4,\u{202E}}"),
        caption("Listing 1-2. Tides") + &code(BODY),
        caption("Listing 1-4. Fees in b.json") + &code("{\"fee\": 1}"),
        caption("Listing 1-5. Boats in c.json") + &code("{\"boats\": 2}"),
    ];
    folder.write("book/one.odt", odt(&blocks.join(PROSE)));
    folder.write("book/two.odt", "no manuscript");
    let [book, project] = ["book", "src"].map(|name| folder.path(name).display().to_string());
    folder
        .run(&format!("--test --project {project} --report out/page.html {book} {book}/gone.odt"))
        .expect(2, &["two.odt"]);
    folder
}

#[test]
fn the_page_keeps_text_as_text_and_has_no_absolute_path() {
    let folder = reported();
    let page = folder.text("out/page.html");
    let name = folder.path("").file_name().unwrap().to_str().unwrap().to_owned();
    assert!(
        !page.contains("<img")
            && !page.contains(&name)
            && !page.contains('\u{202E}')
            && !page.contains("http:")
    );
    assert!(
        page.contains("2 documents cannot be read")
            && page.contains("<mark class=\"\">append</mark>"),
        "{page}"
    );
}

#[test]
fn only_a_report_is_replaced() {
    let folder = drifted();
    folder.write("index.html", "<!doctype html>");
    for name in ["doc.odt", "index.html", "src"] {
        folder
            .run(&format!("--project src --report {name} doc.odt"))
            .expect(2, &["no report of codex's"]);
    }
    folder.run("--project src --report page.html doc.odt").expect(1, &[]);
    folder.run("--project src --report page.html --pull doc.odt").ok();
    assert!(folder.text("page.html").contains("No listing needs work"));
}

#[cfg(unix)]
#[test]
#[ignore = "needs Chromium and its driver"]
fn in_a_browser_one_can_filter_search_and_use_the_keyboard() {
    const ESCAPE: &str = "\u{E00C}";
    let folder = reported();
    let browser = crate::browser::Browser::open(&folder.path("out/page.html"), true);
    let numbers = |selector| {
        Vec::from_iter(browser.texts(selector).iter().map(|title| title[8..11].to_owned()))
    };
    assert_eq!(numbers("h3"), ["1-1", "1-2", "1-4"]);
    assert!(browser.texts("h3")[0].ends_with(MARKUP));
    browser.press("jjjk");
    assert_eq!(numbers("article:focus h3"), ["1-2"]);
    browser.press("/FEET gauge");
    assert_eq!(
        (numbers("h3"), browser.texts("output")),
        (vec!["1-2".to_owned()], vec!["1 of 3 shown".to_owned()])
    );
    browser.press(ESCAPE);
    browser.click("input[name=failed]");
    assert_eq!(numbers("h3"), ["1-2", "1-4"]);
    browser.click("a.sign.failed");
    assert_eq!(numbers("article:target h3"), ["1-1"]);

    let plain = crate::browser::Browser::open(&folder.path("out/page.html"), false);
    assert_eq!((plain.texts("h3").len(), plain.texts("form").len()), (3, 0));
}

/// One chapter has eight long listings with typed numbers and a slip, one only wide lines, and one only text.
fn long_report(chapters: &str) -> Folder {
    let folder = Folder::new();
    let listing = |number: u8| {
        let line = |line| {
            if line == 43 {
                "43. f(3;\n".to_owned()
            } else {
                format!("{line}. step{number}_{line}();\n")
            }
        };
        caption(&format!("Listing 1-{number}"))
            + &code((41..70).map(line).collect::<String>().trim_end())
            + PROSE
    };
    folder.write("one.odt", odt(&(1..9).map(listing).collect::<String>()));
    folder.write(
        "two.odt",
        odt(&code("let most = highest(north, south);\nlet least = lowest(north, south);")),
    );
    folder.write("text.odt", odt(&code("$ ls")));
    folder
        .run(&format!("--test -f default -l javascript --width 20 --report page.html {chapters}"))
        .expect(1, &[]);
    folder
}

#[test]
fn the_page_has_printed_numbers_lasting_links_and_every_wide_line() {
    let [all, fewer] = ["text.odt two.odt one.odt", "one.odt"]
        .map(|chapters| long_report(chapters).text("page.html"));
    for part in ["data-number=\"43\"", "id=\"in-one-odt-listing-1-2\""] {
        assert!(all.contains(part) && fewer.contains(part), "{part}");
    }
    for part in [
        "let most = highest(n</span><mark>orth, south);",
        "let least = lowest(n<",
        ">2 warnings<",
        ">not checked<",
    ] {
        assert!(all.contains(part), "{part}");
    }
    assert!(!all.contains("snip0"));
}

#[cfg(unix)]
#[test]
#[ignore = "needs Chromium and its driver"]
fn in_a_browser_folds_chapters_and_links_work_at_any_place() {
    let folder = long_report("one.odt two.odt");
    let browser = crate::browser::Browser::open(&folder.path("page.html"), true);
    browser.resize(768, 700);
    let has_line = |text: &str| {
        browser.texts("article:not([hidden]) details code").iter().any(|line| line.contains(text))
    };
    browser.click("summary");
    assert!(has_line("step1_69"));
    browser.press("/step3_69");
    assert!(has_line("step3_69") && browser.texts("h3") == ["Listing 1-3"]);
    browser.press("\u{E00C}");

    browser.value_of("document.getElementById('in-one-odt-listing-1-6').scrollIntoView()");
    browser.press("jj");
    assert_eq!(browser.texts("article:focus h3"), ["Listing 1-7"]);

    browser.click("option[value=in-two-odt]");
    assert_eq!(browser.texts("h3 a"), ["2 lines are too wide"]);
    browser.value_of("location.hash = 'in-one-odt-listing-1-4'");
    assert_eq!(browser.texts("article:target h3"), ["Listing 1-4"]);
    let gap = "const box = (name) => document.querySelector(name).getBoundingClientRect(); return box('article:target').top - box('form').bottom";
    assert!((0.0..30.0).contains(&browser.value_of(gap).as_f64().unwrap()));
}
