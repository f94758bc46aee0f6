// The bundler copies all the exports of a CommonJS library for each file that imports it, which costs start-up time.
export * from 'vscode-languageserver/node';
