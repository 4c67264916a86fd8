// `npm start [-- DIR]`. npm runs scripts in the package's folder, but DIR is relative to where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, 0, 'open', '--sample');
await import('../bin/patchbay.js');

export {};
