// Who may see each exception and each rejection, and so which operations are decisions.

import type { Audience } from "../../../runtime/tasks/jobs.ts";
import type { Fn } from "../../core/tree.ts";
import type { CallGraph } from "../graph/calls.ts";
import type { Context, Pledged, Site } from "../graph/nodes.ts";

/** Says whether it rose. */
function widen(reach: { audience: Audience }, audience: Audience): boolean {
  if (audience <= reach.audience) return false;
  reach.audience = audience;
  return true;
}

export function findHandlers(graph: CallGraph): void {
  const promises = [...graph.promises.values()].reverse();
  for (let changed = true; changed;) {
    spreadToCallees(graph);
    changed = false;
    for (const [reach, outer, context] of graph.closings)
      for (const { audience } of [outer, context]) changed = widen(reach, audience) || changed;
    for (const { reach, caught, followers, awaits } of promises) {
      const audiences = [...[...followers].map((follower) => follower.reach), ...awaits].map(
        ({ audience }) => audience,
      );
      for (const audience of caught ? ([2] as const) : audiences) changed = widen(reach, audience) || changed;
    }
  }
}

function spreadToCallees(graph: CallGraph): void {
  const pending = [...graph.contexts];
  for (let context = pending.pop(); context; context = pending.pop()) {
    for (const site of context.sites) {
      for (const { callee, catcher } of site.links) {
        const audience = catcher === undefined ? site.audience : catcher?.decider ? 2 : (catcher?.reach.audience ?? 0);
        if (widen(callee, audience)) pending.push(callee);
      }
    }
  }
}

/** Finds the sites that an exception may leave for a handler: each is a decision. With no handler, the run ends. */
export function findThrows(graph: CallGraph): void {
  const pending: Site[] = [];
  const reject = (first: Pledged): void => {
    const reached = new Set([first]);
    for (const promise of reached) {
      promise.rejects = true;
      for (const site of promise.awaits) pending.push(site);
      for (const follower of promise.followers) if (!follower.rejects) reached.add(follower);
    }
  };
  for (const { sites, guards } of graph.facts.values()) {
    for (const site of sites) if (guards.errors || site.shown || site.rethrows) pending.push(site);
  }
  for (const promise of graph.promises.values()) {
    if (promise.rejects) reject(promise);
    // A mishap may reject any promise.
    for (const site of promise.awaits) if (site.audience === 2) pending.push(site);
  }
  for (let site = pending.pop(); site; site = pending.pop()) {
    site.facts.throws ||= site.audience > 0;
    const context: Context = site.context;
    if (site.handler.caught || context.throws) continue;
    context.throws = true;
    for (const entrance of context.entrances) {
      for (const { callee, catcher } of entrance.links) {
        if (callee !== context) continue;
        if (catcher === undefined) pending.push(entrance);
        else if (catcher && !catcher.rejects) reject(catcher);
      }
    }
  }
}

export function exposedFunctions({ contexts }: CallGraph): Set<Fn> {
  const isTried = ({ audience }: { audience: Audience }): boolean => audience === 2;
  const isExposed = (context: Context): boolean =>
    isTried(context) ||
    [...(context.caught?.values() ?? [])].some(({ reach }) => isTried(reach)) ||
    context.sites.some(({ facts, callees }) => isTried(facts) || callees.some(isTried));
  return new Set(contexts.filter(isExposed).map(({ fn }) => fn));
}

export function rootedFunctions({ contexts }: CallGraph): Set<Fn> {
  const rooted = new Set<Fn>();
  for (const { sites } of contexts)
    for (const { links } of sites) for (const { callee, catcher } of links) if (catcher) rooted.add(callee.fn);
  return rooted;
}
