export { Condensation, type Condensed, type Pencil } from './condensation.js';
export { SparseLu } from './lu.js';
export { Entries, SparseAssembler, type MatrixPart, type SparseMatrix, type SparsePattern } from './matrix.js';
export type { Substitution } from './substitution.js';
export { FillLimitError } from './triangle.js';
