import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import penstock from "penstock/vite";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Stands in for an analytics service: prints what it is sent. */
const analytics = {
  name: "analytics",
  configureServer(server) {
    server.middlewares.use("/analytics", async (request, response) => {
      server.config.logger.info(`analytics received ${await text(request)}`);
      response.writeHead(204).end();
    });
  },
};

export default {
  plugins: [penstock({ policy: here("penstock.json"), types: false }), analytics],
  server: { host: "127.0.0.1" },
  build: { rolldownOptions: { input: [here("index.html"), here("leaky.html")] } },
};
