//! Formats that say what they are, in a banner or by keywords. One that nothing here reads needs no
//! signature if `table` refuses it anyway.

use std::io::Read;

use memchr::memmem;

use super::head::{Head, Line};
use crate::formats::error::{FormatError, Result};
use crate::formats::file_type::FileType;
use crate::formats::lines::Lines;
use crate::formats::token::{is_digits, words};
use crate::formats::{bit_matrices, dreadnaut};

pub enum Verdict {
    Known(FileType),
    /// A format that nothing here reads: its name, and what to do instead.
    Foreign(&'static str, &'static str),
}
use Verdict::{Foreign, Known};

pub const CONVERT: &str = "load it with a library that reads it, and pass the result";
const FROM_RDKIT: &str = "load it with RDKit and pass the molecule, or save it as SDF";
const FROM_GEPHI: &str = "save it as GraphML";

/// How first lines begin, in lower case.
const OPENINGS: [(&str, Verdict); 15] = [
    ("*network", Known(FileType::Pajek)),
    ("leda.graph", Foreign("LEDA", CONVERT)),
    ("(tlp ", Foreign("Tulip's TLP", FROM_GEPHI)),
    ("nodedef>", Foreign("GDF", FROM_GEPHI)),
    ("*node data", Foreign("Netdraw's VNA", FROM_GEPHI)),
    ("*tie data", Foreign("Netdraw's VNA", FROM_GEPHI)),
    ("dl n=", Foreign("UCINET's DL", FROM_GEPHI)),
    ("dl n =", Foreign("UCINET's DL", FROM_GEPHI)),
    ("33d32945", Foreign("SteinLib's STP", CONVERT)),
    ("adjacencygraph", Foreign("Ligra's adjacency graph", CONVERT)),
    ("@prefix ", Foreign("RDF", CONVERT)),
    ("@<tripos>", Foreign("MOL2", FROM_RDKIT)),
    ("inchi=", Foreign("InChI", FROM_RDKIT)),
    ("$rxn", Foreign("an RXN file", FROM_RDKIT)),
    ("flowchart ", Foreign("Mermaid", CONVERT)),
];

const MARKUP_OPENINGS: [&str; 7] = ["<?xml", "<!", "<graph", "<gexf", "<gxl", "<html", "<svg"];

/// Formats whose content passes for a table too easily, or has no banner.
const EXTENSIONS: [(&str, Verdict); 15] = [
    ("smi", Known(FileType::Smiles)),
    ("smiles", Known(FileType::Smiles)),
    ("ism", Known(FileType::Smiles)),
    ("cxsmiles", Known(FileType::Smiles)),
    ("sdf", Known(FileType::Sdf)),
    ("mol", Known(FileType::Sdf)),
    ("sif", Foreign("Cytoscape's SIF", "pass columns=(0, 2, 1) if each line has one target")),
    ("lgl", Foreign("LGL", "load it with igraph and pass the result")),
    ("tgf", Foreign("yEd's TGF", FROM_GEPHI)),
    ("hgr", Foreign("an hMETIS hypergraph", "pass its sets to Graph.from_hyperedges")),
    ("lad", Foreign("LAD", CONVERT)),
    ("xyz", Foreign("XYZ", FROM_RDKIT)),
    ("pdb", Foreign("PDB", FROM_RDKIT)),
    ("cif", Foreign("CIF", CONVERT)),
    ("mol2", Foreign("MOL2", FROM_RDKIT)),
];

/// Any file that is not text is tried as SIVALab. This says what else it may be.
pub fn not_sivalab(bytes: &[u8], error: FormatError) -> FormatError {
    FormatError::new(match bytes {
        _ if !error.is_about_content() => return error,
        [b'P', b'K', 3, 4, ..] => "this is a zip archive; unpack it".into(),
        [0x80, 2..=5, ..] => {
            "this is a pickle; if you trust it, load it and pass the result".into()
        }
        [0x89, b'H', b'D', b'F', ..] => format!("this is HDF5; {CONVERT}"),
        [b'X', b'\n', 0, 0, 0, ..] => "this is R's RDS; save it with write.csv".into(),
        _ if bytes.starts_with(b">>planar_code") => {
            "this is planar_code; let plantri write graph6".into()
        }
        _ => format!(
            "this is not text, and {error}; if it has another format, unpack it or {CONVERT}, and \
             if it is text after all, pass the encoding"
        ),
    })
}

pub fn by_extension(extension: &str) -> Option<Verdict> {
    EXTENSIONS.into_iter().find(|entry| entry.0 == extension).map(|entry| entry.1)
}

pub fn by_content(head: &Head, lines: &mut Lines<impl Read>) -> Result<Option<Verdict>> {
    let Some(first) = head.rows.first() else {
        return Ok(None);
    };
    let text = head.joined();
    // Below a title, this line would pass for the header of an edge list.
    let counts_vertices =
        |row: &Line| row.starts_with("*vertices") && row.text.iter().any(u8::is_ascii_digit);
    Ok(if let Some(entry) = OPENINGS.into_iter().find(|entry| first.starts_with(entry.0)) {
        Some(entry.1)
    } else if MARKUP_OPENINGS.iter().any(|tag| first.starts_with(tag)) {
        Some(lines.look_ahead(markup)?)
    } else if head.rows.iter().any(counts_vertices) {
        Some(Known(FileType::Pajek))
    } else if is_molfile(head) {
        Some(Known(FileType::Sdf))
    } else if dreadnaut::opens_graph(&text) {
        Some(Known(FileType::Dreadnaut))
    } else {
        let code = below_remarks(&text).unwrap_or_default();
        keyword_graph(code).or_else(|| brackets(code)).or_else(|| listing(head))
    })
}

/// Looks for the root element, which any number of comments may push down.
fn markup(lines: &mut Lines<impl Read>) -> Result<Verdict> {
    const MAX_LINES: u64 = 1000;
    let last_line = lines.number() + MAX_LINES;
    while lines.number() < last_line && lines.advance()? {
        for tag in lines.text().split(|&byte| byte == b'<').skip(1) {
            let name = tag.split(|byte| b" \t/>".contains(byte)).next().unwrap_or_default();
            return Ok(match name.rsplit(|&byte| byte == b':').next().unwrap_or_default() {
                b"graphml" => Known(FileType::GraphMl),
                b"gexf" => Known(FileType::Gexf),
                b"graph" => Foreign("Cytoscape's XGMML", FROM_GEPHI),
                b"gxl" => Foreign("GXL", CONVERT),
                _ => continue,
            });
        }
    }
    Ok(Foreign("XML or HTML other than GraphML and GEXF", CONVERT))
}

/// Its fourth line has the counts and the version.
fn is_molfile(head: &Head) -> bool {
    let has_version = |row: &Line| row.text.ends_with(b"V2000") || row.text.ends_with(b"V3000");
    head.rows.iter().take(4).any(|row| has_version(row) && row.words().count() > 3)
}

/// The text after the remarks that may open GML, DOT and JSON.
fn below_remarks(mut text: &[u8]) -> Option<&[u8]> {
    let after = |text: &'_ [u8], end: &[u8]| memmem::find(text, end).map(|at| at + end.len());
    loop {
        text = text.trim_ascii_start();
        let end: &[u8] = match text {
            [b'/', b'*', ..] => b"*/",
            [b'/', b'/', ..] => b"\n",
            _ if text.starts_with(b"Creator") || text.starts_with(b"Version") => b"\n",
            _ => return Some(text),
        };
        text = &text[after(text, end)?..];
    }
}

/// GML opens with `graph [` and DOT with `graph NAME {`.
fn keyword_graph(text: &[u8]) -> Option<Verdict> {
    let opening = text.iter().position(|byte| b"[{".contains(byte));
    let keywords = text[..opening.unwrap_or(text.len())].to_ascii_lowercase();
    let keywords: Vec<_> = words(&keywords).collect();
    let is_dot = |rest: &[&[u8]]| rest.len() <= 1 || rest[0].starts_with(b"\"");
    match (&keywords[..], opening.map(|at| text[at])) {
        ([b"graph"], Some(b'[')) => Some(Known(FileType::Gml)),
        ([b"strict", b"graph" | b"digraph", rest @ ..], Some(b'{'))
        | ([b"graph" | b"digraph", rest @ ..], Some(b'{'))
            if is_dot(rest) =>
        {
            Some(Foreign("DOT", CONVERT))
        }
        ([b"graph", b"td" | b"tb" | b"lr" | b"rl" | b"bt" | b"td;" | b"lr;", ..], _)
            if memmem::find(text, b"--").is_some() =>
        {
            Some(Foreign("Mermaid", CONVERT))
        }
        _ => None,
    }
}

/// JSON, and what Python and R print.
fn brackets(text: &[u8]) -> Option<Verdict> {
    let (&first, rest) = text.split_first()?;
    match (first, rest.trim_ascii_start()) {
        (b'{', [b'"', ..]) | (b'[', [b'{', ..]) => Some(Known(FileType::Json)),
        (b'[', [b'[' | b'(' | b',', ..]) => Some(Foreign(
            "a printed array or list",
            "pass the array itself, or save it with numpy.savetxt",
        )),
        _ => None,
    }
}

/// What programs print for people and for other programs.
fn listing(head: &Head) -> Option<Verdict> {
    let first = head.rows.first()?;
    let holds = |text: &str| memmem::find(&first.text, text.as_bytes()).is_some();
    let has_row = |start| head.rows.iter().any(|row| row.starts_with(start));
    let problem = head.rows.iter().find(|row| row.word(0) != b"c");
    let problem = problem.filter(|row| row.word(0) == b"p" && row.words().count() == 4);
    let problem = problem.filter(|row| row.words().skip(2).all(is_digits)).map(|row| row.word(1));
    Some(match problem {
        Some(b"cnf") => Foreign("a formula in DIMACS CNF", "build its graph, and pass that"),
        Some(b"max" | b"min" | b"asn") => Foreign("a DIMACS flow problem", CONVERT),
        Some(b"tw" | b"td" | b"ds" | b"tww" | b"cep") => {
            Foreign("PACE's format", "put 'p edge N M' on top and 'e' before each edge")
        }
        _ if bit_matrices::order_in_title(&first.text).is_some() => Foreign(
            "a listing by nauty's listg or showg",
            "pass the graph6 file, or what 'listg -d' or 'listg -a' prints",
        ),
        _ if first.starts_with("NAME") && has_row("DIMENSION") => Foreign("TSPLIB", CONVERT),
        _ if first.text.eq_ignore_ascii_case(b"dl") && (has_row("n=") || has_row("n =")) => {
            Foreign("UCINET's DL", FROM_GEPHI)
        }
        _ if first.starts_with("<") && first.text.ends_with(b" .") => Foreign("RDF", CONVERT),
        _ if has_row("HETATM") || has_row("ATOM      1") => Foreign("PDB", FROM_RDKIT),
        _ if holds("╙── ") || holds("╟── ") || first.starts_with("+-- ") => {
            Foreign("a drawing by networkx's write_network_text", FROM_GEPHI)
        }
        _ => return None,
    })
}
