const EVENTS = ["unhandledRejection", "uncaughtException", "rejectionHandled"];

/**
 * Runs `action`, and gives `onStray` each rejection or error that reaches the process meanwhile. The process's own
 * listeners are set aside, since a test runner would take those for its own. So only one may run at a time.
 */
export async function withStrays(onStray, action) {
  const saved = EVENTS.map((event) => process.rawListeners(event));
  const listen = (lists) =>
    EVENTS.forEach((event, index) => {
      process.removeAllListeners(event);
      for (const listener of lists[index]) process.on(event, listener);
    });
  listen([[onStray], [onStray], [() => {}]]);
  try {
    return await action();
  } finally {
    listen(saved);
  }
}
