// Turns what the analysis learnt about each site into the cells through which generated code meets it.

import type { Fn } from "../../core/tree.ts";
import { BOTTOM, flatten, Join, PC, type Cell, type Source } from "../cell.ts";
import type { Context } from "../context.ts";
import { OTHERS } from "../heap/keys.ts";
import type { Site } from "../site.ts";
import type { World } from "../world.ts";
import { isHandled } from "./exceptions.ts";
import { Shapes } from "./shapes.ts";

export function wire(world: World, indirect: ReadonlySet<Fn>): void {
  const shapes = new Shapes();
  for (const context of world.contexts) prepare(world, context, indirect.has(context.fn));
  for (const context of world.contexts) {
    for (const [key, site] of context.sites) {
      for (const { label, object, key } of site.additions ?? [])
        if (!shapes.alwaysHas(object, key)) site.raise(label, object.shape);
      wireCalls(site);
      wireScrubbing(site);
      wireExceptions(world, site, "type" in key && key.type === "New");
      wireWrites(world, site, "type" in key && CALLS.has(key.type as string));
      wireReads(world, site);
    }
  }
}

/** At these, operand 0 is the choice of callee, which decides everything that the site does. */
const CALLS = new Set(["Call", "New", "SuperCall"]);

function prepare(world: World, { fn, cells, throws, handled }: Context, indirect: boolean): void {
  cells.writes = world.relay();
  if (throws && handled) cells.writes.leadTo((cells.escape = world.cell()));
  if (!indirect) return;
  cells.pc = world.cell();
  cells.params = fn.params.map(() => world.cell());
  cells.writes.leadTo((cells.result = world.cell()));
}

function wireCalls(site: Site): void {
  for (const { callee, args, control, result } of site.links ?? []) {
    const { writes, pc, params, result: returned } = callee.cells;
    site.raise(control, writes!);
    if (!pc) continue;
    site.raise(control, pc);
    site.raise(PC, pc);
    args.forEach((label, index) => site.raise(label, params[index]));
    result.add(returned!);
  }
}

/** The guard that removes a new error's stack also meets whatever any other callee returns here. */
function wireScrubbing(site: Site): void {
  const { guards, callees, natives } = site.facts;
  if (!guards.stack || (!callees && natives!.size === 1)) return;
  for (const object of site.values?.items ?? []) {
    if (object.kind !== "object") continue;
    const fields = ["stack", OTHERS].flatMap((key) => object.fields.get(key)?.cell ?? []);
    for (const cell of [object.shape, ...fields]) site.raise(site.result, cell);
  }
}

function wireExceptions(world: World, site: Site, constructs: boolean): void {
  const { facts, handler } = site;
  if (!facts.throws || site.shown || !isHandled(site)) return;
  const escape = (site.cells.escape = world.cell());
  for (const cell of site.finishing ?? []) escape.leadTo(cell);
  for (const callee of site.callees?.values() ?? []) {
    if (!callee.throws) continue;
    callee.exit.cell.leadTo(handler.cell);
    callee.cells.escape?.leadTo(escape);
  }
  if (!facts.guards.errors) return;
  // The guard tells errors apart by class alone, so among several built-ins no one row's account will do.
  const labels = facts.natives!.size > 1 ? [site.seen ?? BOTTOM] : (site.failures ?? []).map(({ label }) => label);
  const failure = new Join(0, ...labels);
  // The engine rejects a constructor's result after its body has ended, where that looks like a built-in's error.
  if (constructs) for (const { result } of site.links ?? []) failure.add(result);
  site.raise(failure, escape);
  site.raise(failure, handler.cell);
}

function wireWrites(world: World, site: Site, isCall: boolean): void {
  if (site.raises.size === 0) return;
  const { facts, cells } = site;
  const writes = (cells.writes = world.relay());
  const operands = (cells.operands = new Map<number, Cell>());
  facts.has.writes = true;
  site.context.cells.writes!.leadTo(writes);
  // An exception cuts short whatever the engine had still to do.
  if (facts.callsBack || facts.guards.errors) cells.escape?.leadTo(writes);
  if (isCall) operands.set(0, writes);
  const written = new Set<Cell>();
  for (const [label, targets] of site.raises) {
    for (const target of targets) written.add(target);
    const flat = flatten(label);
    const inputs = isCall ? flat.operands.filter((operand) => operand !== 0) : flat.operands;
    if (inputs.length === 0 && flat.cells.length === 0) continue;
    const to = world.relayTo([...targets])!;
    for (const operand of inputs) {
      if (!operands.has(operand)) operands.set(operand, world.relay());
      operands.get(operand)!.leadTo(to);
    }
    const from = world.joinOf(flat.cells.filter((cell) => cell !== to));
    if (from) (cells.transfers ??= []).push([from, to]);
  }
  for (const target of written) writes.next.push(target);
  for (const operand of operands.keys()) facts.inputs.add(operand);
  facts.has.transfers ||= cells.transfers !== undefined;
}

function wireReads(world: World, site: Site): void {
  const { facts, cells } = site;
  const read = (source: Source | undefined): Cell | undefined =>
    source === undefined ? undefined : world.joinOf(flatten(source).cells);
  if (site.result.parts.length > 0) {
    const flat = flatten(site.result);
    for (const operand of flat.operands) facts.resultOperands.add(operand);
    cells.result = world.joinOf(flat.cells);
  }
  cells.choice = read(site.choice);
  cells.turns = read(site.turns);
  cells.shown = read(site.shown);
  facts.has.result ||= cells.result !== undefined;
  facts.has.choice ||= cells.choice !== undefined;
  facts.has.turns ||= cells.turns !== undefined;
}
