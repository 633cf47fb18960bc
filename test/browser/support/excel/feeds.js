/** The settings of a workbook whose user has allowed an origin on loopback, in the pane and in the browser. */
export const allowing = (origin) => ({
  storage: { "copula-desk.feed-origins": JSON.stringify({ version: 1, origins: [origin] }) },
  prepare: (page) => page.context().grantPermissions(["local-network-access"]),
});
