export const analysisCodes = {};
