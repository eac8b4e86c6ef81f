// The host: trusted code that owns the page and the network, and lends the meter one function.

export function attachMeter(start) {
  const field = document.querySelector("#password");
  const bar = document.querySelector("#strength");
  const verdict = document.querySelector("#verdict");
  const alert = document.querySelector("#stopped");

  const meter = start({
    host: {
      track(event) {
        void fetch("/analytics", { method: "POST", body: JSON.stringify(event) });
      },
    },
  });

  field.addEventListener("input", function update() {
    try {
      const rating = meter.rate(field.value);
      bar.value = rating.score;
      verdict.textContent = rating.verdict;
    } catch (error) {
      if (error.name !== "FlowError") throw error;
      // A stopped instance refuses further calls. The form goes on without its meter.
      field.removeEventListener("input", update);
      alert.textContent = `Meter stopped at ${error.file}:${error.line}. ${error.message}`;
    }
  });
}
