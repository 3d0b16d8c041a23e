(where_predicate
  left: (type_identifier) @parameter
  bounds: (trait_bounds . (_) .))
