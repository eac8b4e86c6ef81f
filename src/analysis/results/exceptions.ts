import { OTHERS } from "../heap/keys.ts";
import { quotationOf, summaryOf } from "../heap/summaries.ts";
import { isObject, STRING, type Values } from "../heap/values.ts";
import { SHAPE, viewOf } from "../heap/views.ts";
import { Join } from "../cell.ts";
import type { Context } from "../context.ts";
import type { Site } from "../site.ts";
import type { World } from "../world.ts";

/**
 * Decides which built-ins throw to a handler. Their errors are new values for a `catch`, which may then reach new
 * code, so the solver runs until none is added.
 */
export function admitFailures(world: World): void {
  for (let added = true; added;) {
    world.solver.run();
    findHandlers(world);
    added = false;
    for (const facts of world.facts.values()) {
      if (!facts.natives) continue;
      for (const site of facts.sites) {
        for (const { errors, expected } of site.failures ?? []) {
          if (!(expected ? isHandled(site) : isTried(world, site))) continue;
          for (const name of errors) (facts.guards.errors ??= new Set()).add(name);
        }
      }
      // One guard serves every context, so each must allow for all that it lets through.
      for (const name of facts.guards.errors ?? []) {
        for (const site of facts.sites) {
          site.once(name, () => (added = addError(world, site, name)));
          for (const values of site.handled?.splice(0) ?? []) {
            values.into(handledBy(world, site));
            added = quote(world, site, values);
          }
          if (name === "TypeError" && facts.natives.size > 1) site.once(inspect, () => (added = inspect(world, site)));
        }
      }
    }
  }
}

function addError(world: World, site: Site, name: string): true {
  const error = world.object("object", name);
  error.field("message").values.add(STRING);
  site.raise(quotedBy(site), error.field("message").cell);
  site.handler.values.add(error);
  return true;
}

/** A message may quote any primitive that the built-in handled, and say what any object is called. */
const quotedBy = (site: Site): Join => site.once(quotedBy, () => new Join());

function quote(world: World, site: Site, values: Values): true {
  const quoted = quotedBy(site);
  quoted.add(site.seen!);
  values.each((value) => {
    if (!isObject(value)) return;
    for (const cell of quotationOf(world, value)) quoted.add(cell);
    // A function is quoted by its text, which settling must know.
    if (value.callable) summaryOf(world, value, "text");
  });
  return true;
}

const handledBy = (world: World, site: Site): Values => site.once(handledBy, () => world.values());

/**
 * Another built-in's `TypeError` passes for the declared one. A write throws one by what it has not read: whether its
 * target or a prototype is frozen, and what a fixed property holds. A call quotes the member that is no function.
 */
function inspect(world: World, site: Site): true {
  handledBy(world, site).each((value) => {
    if (!isObject(value)) return;
    for (const key of [SHAPE, OTHERS]) site.seen!.add(viewOf(world, value, key).cell);
    quote(world, site, viewOf(world, value, OTHERS).values);
  });
  return true;
}

export const isHandled = (site: Site): boolean => site.handler.seen || site.context.handled;

const isTried = (world: World, { handler, context }: Site): boolean =>
  context.tried || (handler.seen && !world.entries.includes(context));

function findHandlers(world: World): void {
  const pending = [...world.contexts];
  for (let context = pending.pop(); context; context = pending.pop()) {
    for (const site of context.sites.values()) {
      for (const callee of site.callees?.values() ?? []) {
        const [handled, tried] = [callee.handled || isHandled(site), callee.tried || isTried(world, site)];
        if (handled !== callee.handled || tried !== callee.tried)
          pending.push(Object.assign(callee, { handled, tried }));
      }
    }
  }
}

/** Finds the sites that an exception may leave for a handler: each is a decision. With no handler, the run ends. */
export function findThrows(world: World): void {
  const pending: Site[] = [];
  for (const { sites, guards } of world.facts.values()) {
    for (const site of sites) if (guards.errors || site.shown) pending.push(site);
  }
  for (let site = pending.pop(); site; site = pending.pop()) {
    site.facts.throws ||= isHandled(site);
    const context: Context = site.context;
    if (site.handler.caught || context.throws) continue;
    context.throws = true;
    for (const entrance of context.entrances) pending.push(entrance);
  }
}
