const { LanguageClient, TransportKind } = require("vscode-languageclient/node");

let client;

exports.activate = async (context) => {
  const server = {
    module: context.asAbsolutePath("server/bin/proofsweep.js"),
    args: ["server"],
    transport: TransportKind.stdio,
  };
  const documentSelector = [
    { scheme: "file", language: "rust" },
    { scheme: "file", pattern: "**/{Cargo,proofsweep}.toml" },
  ];
  client = new LanguageClient("proofsweep", "proofsweep", server, { documentSelector });
  await client.start();
};

exports.deactivate = () => client?.stop();
