(let_declaration
  pattern: (identifier)
  type: (_) @annotation
  value: [
    (_literal)
    (unary_expression)
    (type_cast_expression type: (_) @cast)
    (struct_expression name: (_) @struct)
    (scoped_identifier) @path
    (call_expression function: (_) @callee)
  ] @value
  !alternative) @statement
