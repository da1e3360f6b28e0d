//! The four files of a TU dataset, with `|` between them.
#![no_main]

use conauto_core::formats::{FormatError, Options, tu::Dataset};

fn read(files: &[u8], options: &Options) -> Result<(), FormatError> {
    let mut files = files.split(|&byte| byte == b'|');
    let mut dataset = Dataset::new(files.next().unwrap_or_default())?;
    dataset.read_arcs(files.next().unwrap_or_default())?;
    if let Some(file) = files.next().filter(|_| options.node_labels) {
        dataset.read_node_labels(file)?;
    }
    if let Some(file) = files.next().filter(|_| options.edge_labels) {
        dataset.read_edge_labels(file)?;
    }
    while let Some(record) = dataset.next_graph(options)? {
        conauto_fuzz::check_record(&record);
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((options, files)) = conauto_fuzz::split_options(data) {
        let _ = read(files, &options);
    }
});
