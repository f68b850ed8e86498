// Bundles the glue and the styles, for index.html to pick up.
import { build } from "esbuild";

await build({
  entryPoints: { glue: "web/glue/index.ts", styles: "static/styles/main.css" },
  outdir: "target/bundle",
  bundle: true,
  minify: true,
  format: "iife",
  globalName: "helambdaGlue",
  target: "es2022",
  logLevel: "warning",
});
