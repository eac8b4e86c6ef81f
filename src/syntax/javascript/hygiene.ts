// Lowering moves code: modules share one top level, defaults join the body, and fields join the constructor. This
// pass follows the scopes of the tree as it will be printed, and renames each variable that would capture a reference
// to another, or that clashes with one declared beside it. Being the one full walk, it also measures the nesting.

import { limits } from "../../core/limits.ts";
import { isReserved, type Names } from "../../core/names.ts";
import type { Binding, Fn, Program, Statement } from "../../core/tree.ts";
import { childrenOf, type CoreNode } from "../../core/walk.ts";
import type { Span } from "../../diagnostics/source.ts";
import { CONSTANTS } from "./references.ts";

/** A printed scope: what it declares besides the declarations among its children, and those children. */
interface Region {
  type: "Region";
  bindings: readonly (Binding | undefined)[];
  children: readonly (Task | null | undefined)[];
}
interface Exit {
  type: "Exit";
  bindings: Binding[];
}
type Task = CoreNode | Region | Exit;

const region = (children: Region["children"], bindings: Region["bindings"] = []): Region => ({
  type: "Region",
  bindings,
  children,
});

function functionRegion(fn: Fn, more: Task[] = []): Region {
  const vars = fn.hoisted.filter(({ kind }) => kind !== "temp");
  const inner = region([...fn.body, ...more], [...fn.params, fn.rest, ...vars]);
  return fn.self ? region([inner], [fn.self]) : inner;
}

/** Returns the place where the tree first nests past the limit, if it does. */
export function separateNames(program: Program): Span | undefined {
  const visible = new Visible(program.names);
  const entries = program.entries.map(({ fn }) => functionRegion(fn));
  const tasks: Task[] = [functionRegion(program.main, entries)];
  const depths = [0];
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    let depth = depths.pop()!;
    if (task.type === "Exit") {
      visible.leave(task.bindings);
      continue;
    }
    if (task.type === "Region") {
      tasks.push({ type: "Exit", bindings: visible.enter(task) });
      depths.push(depth);
    } else {
      if (depth > limits.nesting) return task.at;
      if (task.type === "Global") visible.expose(task.name);
      else if (task.type === "Variable" || task.type === "Assign" || task.type === "Update") {
        visible.expose(task.binding.name, task.binding);
      }
      if ("label" in task && typeof task.label === "string" && isReserved(task.label))
        task.label = program.names.fresh(task.label);
      depth++;
    }
    const children = task.type === "Region" ? task.children : scopedChildren(task);
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (!child) continue;
      tasks.push(child);
      depths.push(task.type === "Call" && child.type === "Get" && index === 0 ? depth - 1 : depth);
    }
  }
  return undefined;
}

function scopedChildren(node: CoreNode): Region["children"] {
  switch (node.type) {
    case "Closure":
    case "FunctionDeclaration":
      return [functionRegion(node.fn)];
    case "Class": {
      const members = node.members.flatMap((member): (Task | undefined)[] => {
        if (member.type === "StaticBlock") return [region(member.body)];
        const key = member.key.kind === "computed" ? member.key.expression : undefined;
        if (member.type === "PrivateField") return [];
        return [key, member.type === "Method" ? functionRegion(member.fn) : member.value];
      });
      return [region([node.heritage, functionRegion(node.construct), ...members], [node.self])];
    }
    case "Block":
      return [region(node.body)];
    case "If":
      return [node.test, region(node.consequent), region(node.alternate)];
    case "Loop":
      return [region([...node.init, node.test, node.update, region(node.body)])];
    case "ForEach":
      return [region([node.source, region(node.body)], [node.binding])];
    case "Switch":
      return [node.discriminant, region(node.cases.flatMap(({ test, body }) => [test, ...body]))];
    case "Try": {
      const { block, handler, finalizer } = node;
      return [region(block), handler && region(handler.body, [handler.binding]), finalizer && region(finalizer)];
    }
    default:
      return childrenOf(node);
  }
}

const declares = (
  task: Task | null | undefined,
): task is Extract<Statement, { type: "Declare" | "FunctionDeclaration" }> =>
  task?.type === "Declare" || task?.type === "FunctionDeclaration";

/** The variables in scope under each name, innermost last. A renamed one drops out, since its new name is unique. */
class Visible {
  readonly #byName = new Map<string, { binding: Binding; region: Region }[]>();

  constructor(private readonly names: Names) {}

  enter(region: Region): Binding[] {
    const bindings = region.bindings.filter((binding) => binding !== undefined);
    for (const child of region.children) if (declares(child)) bindings.push(child.binding);
    for (const binding of bindings) {
      const stack = this.#byName.get(binding.name);
      if (CONSTANTS.has(binding.name) || isReserved(binding.name) || stack?.at(-1)?.region === region)
        this.#rename(binding);
      else if (stack) stack.push({ binding, region });
      else this.#byName.set(binding.name, [{ binding, region }]);
    }
    return bindings;
  }

  leave(bindings: Binding[]): void {
    for (const { name } of bindings) this.#byName.get(name)?.pop();
  }

  /** Renames whatever hides `binding` or, without one, the global of that name. */
  expose(name: string, binding?: Binding): void {
    const stack = this.#byName.get(name);
    while (stack?.length && stack.at(-1)!.binding !== binding) this.#rename(stack.pop()!.binding);
  }

  #rename(binding: Binding): void {
    binding.name = this.names.fresh(binding.name);
  }
}
