"""What networkx is told of its backend `conauto`.

Every `import networkx` runs this, so it stands outside `conauto_rs` and imports nothing.
"""

_FUNCTIONS = (
    "could_be_isomorphic",
    "fast_could_be_isomorphic",
    "faster_could_be_isomorphic",
    "is_isomorphic",
    "rooted_tree_isomorphism",
    "tree_isomorphism",
    "triadic_census",
    "vf2pp_all_isomorphisms",
    "vf2pp_all_monomorphisms",
    "vf2pp_all_subgraph_isomorphisms",
    "vf2pp_is_isomorphic",
    "vf2pp_is_monomorphic",
    "vf2pp_isomorphism",
    "vf2pp_monomorphism",
    "vf2pp_subgraph_is_isomorphic",
    "vf2pp_subgraph_isomorphism",
)


def get_info() -> dict[str, object]:
    return {
        "backend_name": "conauto",
        "project": "conauto-rs",
        "package": "conauto_rs",
        "short_summary": "Exact isomorphism and subgraph search on a Rust core.",
        "functions": {name: {} for name in _FUNCTIONS},
    }
