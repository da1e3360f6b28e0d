//! Formats that say what they are, in a banner or by keywords.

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
const FROM_NAUTY: &str = "pass the graph6 file, or what 'listg -d' or 'listg -a' prints";
const FROM_RDKIT: &str = "load it with RDKit and pass the molecule, or save it as SDF";
const FROM_GEPHI: &str = "save it as GraphML";

/// How first lines begin, in lower case.
const OPENINGS: [(&str, Verdict); 22] = [
    ("*network", Known(FileType::Pajek)),
    ("{\"", Known(FileType::Json)),
    ("digraph ", Foreign("DOT", CONVERT)),
    ("strict graph ", Foreign("DOT", CONVERT)),
    ("strict digraph ", Foreign("DOT", CONVERT)),
    ("leda.graph", Foreign("LEDA", CONVERT)),
    ("(tlp ", Foreign("Tulip's TLP", FROM_GEPHI)),
    ("nodedef>", Foreign("GDF", FROM_GEPHI)),
    ("*node data", Foreign("Netdraw's VNA", FROM_GEPHI)),
    ("*tie data", Foreign("Netdraw's VNA", FROM_GEPHI)),
    ("dl n=", Foreign("UCINET's DL", FROM_GEPHI)),
    ("dl n =", Foreign("UCINET's DL", FROM_GEPHI)),
    ("33d32945", Foreign("SteinLib's STP", CONVERT)),
    ("adjacencygraph", Foreign("Ligra's adjacency graph", CONVERT)),
    ("weightedadjacencygraph", Foreign("Ligra's adjacency graph", CONVERT)),
    ("@prefix ", Foreign("RDF", CONVERT)),
    ("@<tripos>", Foreign("MOL2", FROM_RDKIT)),
    ("inchi=", Foreign("InChI", FROM_RDKIT)),
    ("$rxn", Foreign("an RXN file", FROM_RDKIT)),
    ("\\documentclass", Foreign("LaTeX", CONVERT)),
    ("\\begin{", Foreign("LaTeX", CONVERT)),
    ("flowchart ", Foreign("Mermaid", CONVERT)),
];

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
    if let Some((_, verdict)) = OPENINGS.into_iter().find(|entry| first.starts_with(entry.0)) {
        return Ok(Some(verdict));
    }
    if opens_markup(first) {
        return lines.look_ahead(markup).map(Some);
    }
    let text = head.joined();
    Ok(if head.rows.iter().any(counts_pajek_vertices) {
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

fn opens_markup(line: &Line) -> bool {
    ["<?xml", "<!", "<graph", "<gexf", "<gxl", "<html", "<svg"]
        .iter()
        .any(|tag| line.starts_with(tag))
}

/// Looks for the root element, which any number of comments may push down.
fn markup(lines: &mut Lines<impl Read>) -> Result<Verdict> {
    const MOST_LINES: usize = 1000;
    const ROOTS: [(&str, Verdict); 4] = [
        ("graphml", Known(FileType::GraphMl)),
        ("gexf", Known(FileType::Gexf)),
        ("graph", Foreign("Cytoscape's XGMML", FROM_GEPHI)),
        ("gxl", Foreign("GXL", CONVERT)),
    ];
    for _ in 0..MOST_LINES {
        if !lines.advance()? {
            break;
        }
        for tag in lines.text().split(|&byte| byte == b'<').skip(1) {
            let name = tag.split(|byte| b" \t/>".contains(byte)).next().unwrap_or_default();
            let local = name.rsplit(|&byte| byte == b':').next().unwrap_or_default();
            if let Some(root) = ROOTS.into_iter().find(|root| root.0.as_bytes() == local) {
                return Ok(root.1);
            }
        }
    }
    Ok(Foreign("XML or HTML other than GraphML and GEXF", CONVERT))
}

/// Below a title, this line would pass for the header of an edge list.
fn counts_pajek_vertices(line: &Line) -> bool {
    line.starts_with("*vertices") && line.text.iter().any(u8::is_ascii_digit)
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
    let any_row = |test: &dyn Fn(&Line) -> bool| head.rows.iter().any(test);
    let problem = head.rows.iter().find(|row| row.word(0) != b"c");
    let problem = problem.filter(|row| row.word(0) == b"p" && row.words().count() == 4);
    let problem = problem.filter(|row| row.words().skip(2).all(is_digits)).map(|row| row.word(1));
    Some(match problem {
        Some(b"cnf") => Foreign("a formula in DIMACS CNF", "build its graph, and pass that"),
        Some(b"max" | b"min" | b"asn") => Foreign("a DIMACS flow problem", CONVERT),
        Some(b"tw" | b"td" | b"ds" | b"tww" | b"cep") => {
            Foreign("PACE's format", "put 'p edge N M' on top and 'e' before each edge")
        }
        _ if bit_matrices::order_in_title(&first.text).is_some()
            || (first.starts_with("Graph ") && holds(" vertices and "))
            || (is_digits(&first.text) && any_row(&|row| row.word(1) == b":")) =>
        {
            Foreign("a listing by nauty's listg or showg", FROM_NAUTY)
        }
        _ if holds(" := Graph<") || holds(" := Digraph<") => Foreign("Magma", FROM_NAUTY),
        _ if holds(" := Matrix(") => Foreign("Maple", FROM_NAUTY),
        _ if holds("graphs := [") => Foreign("GRAPE", FROM_NAUTY),
        _ if first.starts_with("NAME") && any_row(&|row| row.starts_with("DIMENSION")) => {
            Foreign("TSPLIB", CONVERT)
        }
        _ if first.text.eq_ignore_ascii_case(b"dl")
            && any_row(&|row| row.starts_with("n=") || row.starts_with("n =")) =>
        {
            Foreign("UCINET's DL", FROM_GEPHI)
        }
        _ if first.starts_with("<") && first.text.ends_with(b" .") => Foreign("RDF", CONVERT),
        _ if any_row(&|row| row.starts_with("HETATM") || row.starts_with("ATOM      1")) => {
            Foreign("PDB", FROM_RDKIT)
        }
        _ if holds("╙── ") || holds("╟── ") || first.starts_with("+-- ") => {
            Foreign("a drawing by networkx's write_network_text", FROM_GEPHI)
        }
        _ if is_harwell_boeing(head) => {
            Foreign("Harwell-Boeing", "load it with scipy.io.hb_read and pass the result")
        }
        _ => return None,
    })
}

/// Its fourth line has Fortran formats, such as `(16I5) (16I5)`.
fn is_harwell_boeing(head: &Head) -> bool {
    let is_format = |word: &[u8]| {
        let inner = word.strip_prefix(b"(").and_then(|word| word.strip_suffix(b")"));
        let parts = inner.map(|inner| inner.split(|byte| b"Ii".contains(byte)));
        parts.is_some_and(|mut parts| parts.clone().count() == 2 && parts.all(is_digits))
    };
    head.rows.iter().take(4).any(|row| is_format(row.word(0)) && is_format(row.word(1)))
}
