// Given no date, a formatter reads the real clock. These give it the instance's.

import { intercepting, replacing, substitutes } from "./replacements.ts";
import { nowSafely } from "./tasks/timers.ts";

const orNow = (date?: number): number => (date === undefined ? nowSafely() : date);

function clocked(formatter: Intl.DateTimeFormat): Intl.DateTimeFormat {
  const { format } = formatter;
  substitutes.set(format, (date?: number) => format(orNow(date)));
  return formatter;
}

export const dateTimeFormatSafely = intercepting(Intl.DateTimeFormat, {
  apply: (maker, _self, args) => clocked(new maker(...args)),
  construct: (maker, args) => clocked(new maker(...args)),
});

export const formatToPartsSafely = replacing(
  Intl.DateTimeFormat.prototype.formatToParts,
  {
    method(this: Intl.DateTimeFormat, date?: number): unknown {
      return Intl.DateTimeFormat.prototype.formatToParts.call(this, orNow(date));
    },
  }.method,
);
