import { Order } from "../../../src/reference/order.ts";

/** The last three are not distributive. */
export const LATTICES = Object.entries({
  "two points": "L < H",
  "a chain of four": "⊥ < L < H < ⊤",
  "a square": "L < A < H, L < B < H",
  "a cube": "O < A < AB < ABC, O < B < BC < ABC, O < C < AC < ABC, A < AC, B < AB, C < BC",
  M3: "L < A < H, L < B < H, L < C < H",
  N5: "L < A < B < H, L < C < H",
  "M3 under N5": "O < P < L, O < Q < L, O < R < L, L < A < B < H, L < C < H",
}).map(([name, text]) => ({ name, text, order: new Order(text.split(", ").map((chain) => chain.split(" < "))) }));
