//! Formats that say what they are, in a banner, by keywords or by their extension.

use std::io::Read;

use super::head::{Head, Line};
use crate::formats::dreadnaut;
use crate::formats::error::{FormatError, Result};
use crate::formats::file_type::FileType;
use crate::formats::lines::Lines;
use crate::formats::pattern::{Pattern, pattern};

#[derive(Clone, Copy)]
pub enum Verdict {
    Known(FileType),
    /// A format that nothing here reads: its name, and what to do instead.
    Foreign(&'static str, &'static str),
}
use Verdict::{Foreign, Known};

const CONVERT: &str = "load it with a library that reads it, and pass the result";
const FROM_NAUTY: &str = "pass the graph6 file, or what 'listg -d' or 'listg -a' prints";
const FROM_RDKIT: &str = "load it with RDKit and pass the molecule, or save it as SDF";
const FROM_GEPHI: &str = "save it as GraphML";
const FROM_NUMPY: &str = "pass the array itself, or save it with numpy.savetxt";
const FROM_PACE: &str = "put 'p edge N M' on top and 'e' before each edge";

/// What may stand above GML, DOT and JSON.
static REMARKS: Pattern = pattern(r"(\s|/\*(?s:.*?)\*/|(//|Creator|Version).*\n)*");
static MARKUP: Pattern = pattern(r"<(\?xml|!|graph|gexf|gxl|html|svg)");

/// How the [joined](Head::joined) rows begin, in lower case. The first that fits counts.
static SIGNATURES: [(Pattern, Verdict); 27] = [
    (pattern(r"\*network"), Known(FileType::Pajek)),
    (pattern(r"\$rxn"), Foreign("an RXN file", FROM_RDKIT)),
    // A molfile's title can be anything. Its fourth line has the counts and the version.
    (pattern(r"(.*\n){0,3}(\S+ ){3}.*v[23]000\n"), Known(FileType::Sdf)),
    (pattern(r"graph\s*\["), Known(FileType::Gml)),
    (pattern(r#"\{\s*"|\[\s*\{"#), Known(FileType::Json)),
    (pattern(r"\[\s*[\[(,]"), Foreign("a printed array or list", FROM_NUMPY)),
    (pattern(r#"(strict\s)?(di)?graph(\s"[^{]*|\s[^\s{]+)?\s?\{"#), Foreign("DOT", CONVERT)),
    (pattern(r"graph (td|tb|lr|rl|bt)\b(?s:.*)--"), Foreign("Mermaid", CONVERT)),
    (pattern(r"flowchart (td|tb|lr|rl|bt)\b"), Foreign("Mermaid", CONVERT)),
    (pattern(r"leda\.graph"), Foreign("LEDA", CONVERT)),
    (pattern(r"\(tlp "), Foreign("Tulip's TLP", FROM_GEPHI)),
    (pattern(r"nodedef>"), Foreign("GDF", FROM_GEPHI)),
    (pattern(r"\*(node|tie) data"), Foreign("Netdraw's VNA", FROM_GEPHI)),
    (pattern(r"dl( |\n(.*\n)*)n ?="), Foreign("UCINET's DL", FROM_GEPHI)),
    (pattern(r"33d32945"), Foreign("SteinLib's STP", CONVERT)),
    (pattern(r"name.*\n(.*\n)*dimension"), Foreign("TSPLIB", CONVERT)),
    (pattern(r"(weighted)?adjacencygraph"), Foreign("Ligra's adjacency graph", CONVERT)),
    (pattern(r"@prefix |<.* \.\n"), Foreign("RDF", CONVERT)),
    (pattern(r"@<tripos>"), Foreign("MOL2", FROM_RDKIT)),
    (pattern(r"inchi="), Foreign("InChI", FROM_RDKIT)),
    (pattern(r"(c\b.*\n)*p cnf \d+ \d+\n"), Foreign("a formula in DIMACS CNF", "pass its graph")),
    (pattern(r"(c\b.*\n)*p (max|min|asn) \d+ \d+\n"), Foreign("a DIMACS flow problem", CONVERT)),
    (pattern(r"(c\b.*\n)*p (tww?|td|ds|cep) \d+ \d+\n"), Foreign("PACE's format", FROM_PACE)),
    (
        pattern(r"graph (\d+, order \d+\.\n|.* vertices and )|\d+\n(.*\n)*\S+ :\s"),
        Foreign("a listing by nauty's listg or showg", FROM_NAUTY),
    ),
    (pattern(r".* := ((di)?graph<|matrix\(|\[)"), Foreign("Magma, Maple or GRAPE", FROM_NAUTY)),
    (pattern(r".*[╙╟]── |\+-- "), Foreign("a drawing by networkx", FROM_GEPHI)),
    // Its fourth line has Fortran formats, such as `(16I5) (16I5)`.
    (
        pattern(r"(.*\n){0,3}\(\d+i\d+\) \(\d+i\d+\)"),
        Foreign("Harwell-Boeing", "load it with scipy.io.hb_read and pass the result"),
    ),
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

/// Formats whose content passes for a table too easily, or has no banner.
pub fn by_extension(extension: &str) -> Option<Verdict> {
    Some(match extension {
        "smi" | "smiles" | "ism" | "cxsmiles" => Known(FileType::Smiles),
        "sdf" | "mol" => Known(FileType::Sdf),
        "sif" => Foreign("Cytoscape's SIF", "pass columns=(0, 2, 1) if each line has one target"),
        "lgl" => Foreign("LGL", "load it with igraph and pass the result"),
        "tgf" => Foreign("yEd's TGF", FROM_GEPHI),
        "hgr" => Foreign("an hMETIS hypergraph", "pass its sets to Graph.from_hyperedges"),
        "lad" => Foreign("LAD", CONVERT),
        "xyz" => Foreign("XYZ", FROM_RDKIT),
        "pdb" => Foreign("PDB", FROM_RDKIT),
        "cif" => Foreign("CIF", CONVERT),
        "mol2" => Foreign("MOL2", FROM_RDKIT),
        _ => return None,
    })
}

pub fn by_content(head: &Head, lines: &mut Lines<impl Read>) -> Result<Option<Verdict>> {
    let text = head.joined();
    let code = REMARKS.replace(&text, "").to_ascii_lowercase();
    // Below a title, this line would pass for the header of an edge list.
    let counts_vertices =
        |row: &Line| row.starts_with("*vertices") && row.text.iter().any(u8::is_ascii_digit);
    let is_atom = |row: &Line| row.starts_with("HETATM") || row.starts_with("ATOM      1");
    Ok(if MARKUP.is_match(&code) {
        Some(lines.look_ahead(markup)?)
    } else if head.rows.iter().any(counts_vertices) {
        Some(Known(FileType::Pajek))
    } else if let Some((_, verdict)) = SIGNATURES.iter().find(|entry| entry.0.is_match(&code)) {
        Some(*verdict)
    } else if dreadnaut::opens_graph(text.as_bytes()) {
        Some(Known(FileType::Dreadnaut))
    } else {
        head.rows.iter().any(is_atom).then_some(Foreign("PDB", FROM_RDKIT))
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
