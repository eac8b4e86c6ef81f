export const javascriptCodes = {};
