// What a TypeScript program adds to its declaration file: its own types, widened so that the host may mark any part.

import type { ExportType } from "../syntax/typescript/types/index.ts";
import { operand } from "../syntax/typescript/types/inference.ts";
import { signatureText, type Parameter } from "../syntax/typescript/types/signatures.ts";

export const MARKING = `/** Data of type \`T\`, of which the whole or any part may be labelled. */
export type Marked<T> = Parts<T> | Labelled<Parts<T>>;

type Parts<T> = T extends string | number | boolean | bigint | Date | ArrayBufferView | Function ? T
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<Marked<K>, Marked<V>>
  : T extends ReadonlySet<infer V> ? ReadonlySet<Marked<V>>
  : T extends readonly (infer V)[] ? (V[] extends T ? readonly Marked<V>[] : MarkedEach<T>)
  : MarkedEach<T>;

type MarkedEach<T> = { [K in keyof T]: Marked<T[K]> };
type ArgumentsOf<F> = F extends (...args: infer A) => any ? A : unknown[];
type ResultOf<F> = F extends (...args: any) => infer R ? R : any;
type Answer<R> = [R] extends [void] ? void : R extends PromiseLike<infer V> ? PromiseLike<Answer<V>> : Marked<R>;
`;

/** The plain type is there for a type parameter to be inferred from, and for the reader. */
export const marked = (type: string): string =>
  type === "any" || type === "unknown" ? type : `${operand(type)} | Marked<${type}>`;

const markedParameter = (param: Parameter): Parameter => ({
  ...param,
  type: param.rest ? `MarkedEach<${param.type}>` : marked(param.type),
});

/** `resultOf` gives what the host gets for a result of some type. */
export function functionType(type: ExportType, resultOf: (type: string) => string): string {
  if (typeof type === "string")
    return `(...args: MarkedEach<ArgumentsOf<${type}>>) => ${resultOf(`ResultOf<${type}>`)}`;
  const parts = type.map((signature) => [
    signatureText({ ...signature, params: signature.params.map(markedParameter) }),
    resultOf(signature.result),
  ]);
  return parts.length === 1 ? parts[0].join(" => ") : `{ ${parts.map((part) => part.join(": ")).join("; ")} }`;
}

/** `Inputs` or `Host`, from the members that the program uses and the interfaces in which it states their types. */
export function statedType(name: "Inputs" | "Host", members: string, stated: string[]): string {
  const [used, all] = [`Used${name}`, stated.length > 1 ? `(${stated.join(" & ")})` : stated[0]];
  const [rest, each] =
    name === "Inputs"
      ? [used, `Marked<${all}[K]>`]
      : [`Omit<${used}, keyof ${all}>`, `(...args: ArgumentsOf<${all}[K]>) => Answer<ResultOf<${all}[K]>>`];
  const typed = `{ [K in keyof ${all} as K & keyof ${used}]: ${each} }`;
  return `interface ${used} {${members}\n}\n\nexport type ${name} = ${rest} & ${typed};\n`;
}
