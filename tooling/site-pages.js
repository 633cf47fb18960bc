import { REFERENCE_PAGE, REFERENCE_STYLE, referenceBody } from "./site-reference.js";

/** Microsoft requires Office.js to come from its own servers, which have an old address and a new one. */
const OFFICE_CDN = "https://appsforoffice.microsoft.com";
const OFFICE_ORIGINS = [OFFICE_CDN, "https://officeapis.public.onecdn.static.microsoft"];

const OFFICE_SOURCES = {
  // Some hosts' parts of Office.js load Microsoft Ajax.
  scripts: [...OFFICE_ORIGINS, "https://ajax.aspnetcdn.com/ajax/3.5/MicrosoftAjax.js"],
  // Office.js checks in a frame that its host is trusted, and logs through another.
  frames: [...OFFICE_ORIGINS, "https://telemetryservice.firstpartyapps.oaspapps.com"],
};

/** Fluent UI, Univer and Office.js all add style elements, so inline styles are allowed. Inline scripts are not. */
function contentSecurityPolicy({ scripts = [], frames = ["'none'"] } = {}) {
  const trusted = ["'self'", ...scripts].join(" ");
  return [
    "default-src 'none'",
    `script-src ${trusted} 'wasm-unsafe-eval'`,
    "worker-src 'self'",
    `frame-src ${frames.join(" ")}`,
    // Each user chooses the origins of feeds, so the list is kept by the feeds and cannot be written here.
    "connect-src 'self' https: wss: http: ws:",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

function page({ title, policy, build, head, body }) {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <meta name="color-scheme" content="light dark" />
    <meta name="build" content="${build}" />
    <title>${title}</title>
    <link rel="icon" href="assets/icon.svg" />
    <style>html, body, #root { height: 100%; margin: 0; font-family: system-ui, sans-serif; }</style>
    ${head.join("\n    ")}
  </head>
  <body>
    ${body}
  </body>
</html>
`;
}

/**
 * The pages, by file name. `build` goes into each script's address, so that no cache mixes two releases.
 * `playgroundChunks` are fetched and compiled side by side, where the browser would find them one by one.
 */
export function sitePages(build, playgroundChunks) {
  return {
    "taskpane.html": page({
      title: "Copula Desk",
      policy: contentSecurityPolicy(OFFICE_SOURCES),
      build,
      head: [
        // Ours is fetched and compiled while Office.js is. Were it deferred, Excel could call before it had run.
        `<link rel="preload" as="script" href="functions.js?${build}" />`,
        `<script src="${OFFICE_CDN}/lib/1/hosted/office.js"></script>`,
      ],
      body: `<main id="root"></main>\n    <script src="functions.js?${build}"></script>`,
    }),
    "index.html": page({
      title: "Copula Desk playground",
      policy: contentSecurityPolicy(),
      build,
      head: [
        `<link rel="stylesheet" href="playground.css?${build}" />`,
        `<script type="module" src="playground.js?${build}"></script>`,
        ...playgroundChunks.map((name) => `<link rel="modulepreload" href="${name}" />`),
      ],
      body: `<div id="root"></div>`,
    }),
    [REFERENCE_PAGE]: page({
      title: "Copula Desk functions",
      policy: "default-src 'none'; style-src 'unsafe-inline'; img-src 'self'",
      build,
      head: [REFERENCE_STYLE],
      body: `<main>\n${referenceBody()}</main>`,
    }),
  };
}
