; `<T as Trait>::name` in an expression or pattern. An associated type is another kind of node.
(scoped_identifier
  path: (bracketed_type
    (qualified_type)) @qualifier)

; The grammar does not parse a macro's arguments, so these are searched by token.
(macro_invocation
  macro: (identifier) @macro)
