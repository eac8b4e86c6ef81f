/** Parentheses, unary operators, braces, arms and loop bodies inside one another. */
export const MAX_WHILE_NESTING = 200;

/** The depth of the tree, to which each link of a chain of operators or of `else if` adds one. */
export const MAX_WHILE_DEPTH = 1200;
