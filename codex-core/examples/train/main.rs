//! Makes the weights that `-f auto` and `-l auto` go by, from the repositories in `sources.txt`.
//!
//! `cargo run --release -p codex-core --example train -- CLONES FOLDER`
//!
//! Both models are logistic regressions over hashed features, fitted by AdaGrad. The same files
//! give the same weights. docs/detection.md says what the built-in ones were made from.
#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "the example has the files, not the library"
)]

#[path = "../../src/detect/text/features.rs"]
mod features;
mod markdown;
mod sources;

use std::collections::HashMap;
use std::path::PathBuf;
use std::{error::Error, fs};

use features::{LANGUAGE_WEIGHTS, LANGUAGES, LINE_WEIGHTS, SCALE};
use markdown::Samples;

struct Example {
    features: Vec<usize>,
    value: f32,
    class: usize,
    importance: f32,
}

/// Takes no sample more than `most` times, and mixes them in a fixed way.
fn mixed<L: Eq + std::hash::Hash + Clone>(
    samples: Vec<(String, L)>,
    most: usize,
) -> Vec<(String, L)> {
    let mut counts = HashMap::new();
    let is_wanted = |sample: &(String, L)| {
        *counts.entry(sample.clone()).and_modify(|count| *count += 1).or_insert(1) <= most
    };
    let mut numbered: Vec<_> = (0_u32..).zip(samples.into_iter().filter(is_wanted)).collect();
    numbered.sort_by_key(|(number, _)| number.wrapping_mul(0x9E37_79B1));
    numbered.into_iter().map(|(_, sample)| sample).collect()
}

/// The weights of each feature for each class, one feature after another.
fn fit(
    examples: &[Example],
    features: usize,
    classes: usize,
    rounds: usize,
    rate: f32,
) -> Vec<f32> {
    let (mut weights, mut squares) =
        (vec![0.0_f32; features * classes], vec![0.1_f32; features * classes]);
    for round in 1..=rounds {
        let mut right = 0;
        for example in examples {
            let score = |class| {
                example.value
                    * example
                        .features
                        .iter()
                        .map(|feature| weights[feature * classes + class])
                        .sum::<f32>()
            };
            let scores: Vec<f32> = (0..classes).map(score).collect();
            let best = scores.iter().copied().fold(f32::MIN, f32::max);
            let total: f32 = scores.iter().map(|score| (score - best).exp()).sum();
            right += usize::from(scores[example.class] == best);
            for (class, score) in scores.iter().enumerate() {
                let error = (score - best).exp() / total - f32::from(class == example.class);
                let gradient = error * example.value * example.importance;
                for at in example.features.iter().map(|feature| feature * classes + class) {
                    squares[at] += gradient * gradient;
                    weights[at] -= rate * gradient / squares[at].sqrt();
                }
            }
        }
        println!("round {round}: {right} of {} right before each was learned", examples.len());
    }
    weights
}

fn stored(weights: impl Iterator<Item = f32>) -> Vec<u8> {
    weights.map(|weight| ((weight * SCALE).round() as i8).cast_unsigned()).collect()
}

fn line_weights(lines: Vec<(String, bool)>) -> Vec<u8> {
    let example = |(line, is_code): (String, bool)| {
        let mut features = Vec::new();
        let value = features::of_line(&line, |feature| features.push(feature));
        Example { features, value, class: is_code.into(), importance: 1.0 }
    };
    let examples: Vec<_> = mixed(lines, 12).into_iter().map(example).collect();
    stored(fit(&examples, LINE_WEIGHTS, 2, 2, 0.15).chunks(2).map(|pair| pair[1] - pair[0]))
}

fn language_weights(blocks: Vec<(String, usize)>) -> Vec<u8> {
    let (blocks, mut counts) = (mixed(blocks, 1), [0.0_f32; LANGUAGES.len()]);
    blocks.iter().for_each(|(_, language)| counts[*language] += 1.0);
    LANGUAGES.iter().zip(counts).for_each(|(name, count)| println!("{count} blocks: {name}"));
    let example = |(code, class): (String, usize)| {
        let (features, value) = features::of_block(&code);
        // A language with few samples is not rare in books.
        Example { features, value, class, importance: (1_500.0 / counts[class]).sqrt().min(3.0) }
    };
    let examples: Vec<_> = blocks.into_iter().map(example).collect();
    stored(fit(&examples, LANGUAGE_WEIGHTS, LANGUAGES.len(), 5, 0.5).into_iter())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [clones, output] = &arguments[..] else {
        return Err("usage: train CLONES OUTPUT-FOLDER".into());
    };
    let mut samples = Samples::default();
    for source in sources::all(clones) {
        let shell = if source.tags_output_as_shell { "```output" } else { "```shell" };
        source.files("md")?.iter().for_each(|text| samples.add(&text.replace("```shell", shell)));
        for (extension, language) in &source.languages {
            source.files(extension)?.iter().for_each(|text| samples.add_source(language, text));
        }
    }
    fs::write(output.join("lines.weights"), line_weights(samples.lines))?;
    fs::write(output.join("languages.weights"), language_weights(samples.blocks))?;
    Ok(())
}
