; Paths of three or more segments.
(scoped_identifier
  path: (scoped_identifier)) @path

(scoped_type_identifier
  path: (scoped_identifier)) @path
