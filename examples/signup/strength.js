const KINDS = [/[a-z]/, /[A-Z]/, /[0-9]/, /[^a-zA-Z0-9]/];
const COMMON = ["password", "qwerty", "123456", "letmein"];
const VERDICTS = ["Very weak", "Weak", "Fair", "Good", "Strong"];

/** A rough score from 0 to 4, and its name. */
export function strength(password) {
  const lower = password.toLowerCase();
  const common = COMMON.some((word) => lower.includes(word));
  const variety = KINDS.filter((kind) => kind.test(password)).length;
  const score = common ? 0 : Math.min(4, Math.floor((password.length * (variety + 1)) / 16));
  return { score, verdict: VERDICTS[score] };
}
