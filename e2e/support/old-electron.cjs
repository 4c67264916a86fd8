// Playwright finds Electron's modules through this function, which the Node.js in Electron 25 lacks.
process.getBuiltinModule ??= require;
