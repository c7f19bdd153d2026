//! The self-contained HTML page of `--report`. It has no script, and all text in it is escaped.

mod bars;
mod heat_map;

use crate::failure::{Failure, Outcome};
use crate::findings::Finding;
use crate::output::staged_file::StagedFile;
use crate::run::Run;
pub use bars::bars;
pub use heat_map::heat_map;
use std::io::Write;
use std::path::{Path, PathBuf};

/// An input of very many functions stops filling the page here.
const FULL: usize = 2 << 20;

pub struct Page {
    path: PathBuf,
    file: StagedFile,
    html: String,
    is_cut_short: bool,
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A figure around `body`, which is markup.
fn figure(title: &str, caption: &str, body: &str) -> String {
    format!(
        "<figure><h3>{}</h3>{body}<figcaption>{}</figcaption></figure>\n",
        escape(title),
        escape(caption)
    )
}

impl Page {
    /// Opens the file at once, so that a wrong path fails before the work.
    pub fn create(path: &Path, title: &str) -> Outcome<Self> {
        let file = StagedFile::create(path)
            .map_err(|error| Failure::from(error).writing(path.display()))?;
        let (title, style) = (escape(title), include_str!("style.css"));
        let html = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n\
             <title>{title} · moebit</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n"
        );
        Ok(Self { path: path.into(), file, html, is_cut_short: false })
    }

    pub fn has_room(&self) -> bool {
        self.html.len() < FULL
    }

    /// Says, once, that functions are left out.
    pub fn cut_short(&mut self, run: &Run) {
        if !std::mem::replace(&mut self.is_cut_short, true) {
            run.note("the report is full, and leaves the remaining functions out");
            self.html += "<p>The remaining functions are left out, to keep this page small.</p>\n";
        }
    }

    pub fn criteria(&mut self, heading: &str, remark: &str, findings: &[Finding]) {
        let remark: String = remark.chars().take(500).collect();
        self.html += &format!(
            "<h2>{}</h2>\n<p>{}</p>\n<table class=\"criteria\">\n",
            escape(heading),
            escape(&remark)
        );
        for Finding { label, shown, meaning } in findings {
            self.html += &format!(
                "<tr><th scope=\"row\">{}<td>{}<td>{}\n",
                escape(label),
                escape(shown),
                escape(meaning)
            );
        }
        self.html += "</table>\n";
    }

    pub fn figures(&mut self, figures: &[String]) {
        self.html += &format!("<div class=\"figures\">\n{}</div>\n", figures.concat());
    }

    pub fn save(mut self) -> Outcome {
        self.html += concat!(
            "<footer>Computed exactly by moebit ",
            env!("CARGO_PKG_VERSION"),
            ".</footer>\n</html>\n"
        );
        let written =
            self.file.file.write_all(self.html.as_bytes()).and_then(|()| self.file.commit());
        written.map_err(|error| Failure::from(error).writing(self.path.display()))
    }
}
