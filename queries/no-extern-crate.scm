(extern_crate_declaration name: (identifier) @name) @declaration
