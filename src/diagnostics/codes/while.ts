export const whileCodes = {};
