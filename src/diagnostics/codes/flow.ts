export const flowCodes = {};
