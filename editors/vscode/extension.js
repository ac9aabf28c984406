// Starts `vmtui dap`, which does all the debugging.
const { execFile } = require("child_process");
const fs = require("fs");
const os = require("os");
const path = require("path");
const vscode = require("vscode");

const HOW_TO_INSTALL =
  "To install it, run `pipx install .` in a clone of vmtui's repository, or `pipx install git+URL` with its URL. " +
  "(The vmtui on PyPI is another project.) If you have it already, set vmtui.path to it.";

function activate(context) {
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider("vmtui", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("vmtui", { createDebugAdapterDescriptor }),
    vscode.debug.registerDebugAdapterTrackerFactory("vmtui", { createDebugAdapterTracker }),
    vscode.debug.onDidChangeActiveStackItem(returnToConsole),
  );
}

// With no launch.json the configuration is empty, and the open file is meant.
async function resolveDebugConfiguration(folder, configuration) {
  const problem = await problemWithVmtui(folder);
  if (problem) {
    vscode.window.showErrorMessage(problem, { modal: true, detail: HOW_TO_INSTALL }, "Open Settings").then((choice) => {
      if (choice) vscode.commands.executeCommand("workbench.action.openSettings", "vmtui.path");
    });
    return undefined;
  }
  const defaults = { type: "vmtui", request: "launch", name: "vmtui", internalConsoleOptions: "openOnSessionStart" };
  if (configuration.program) return { ...defaults, ...configuration };
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled) {
    vscode.window.showErrorMessage("Open the program, and save it, to debug it with vmtui.");
    return undefined;
  }
  return { ...defaults, ...configuration, program: document.uri.fsPath };
}

function createDebugAdapterDescriptor(session) {
  const folder = session.workspaceFolder;
  return new vscode.DebugAdapterExecutable(findVmtui(folder), ["dap"], { cwd: folder?.uri.fsPath });
}

// VS Code gives the keyboard to the source at each stop, so the next number or command would be typed into the
// program. The active frame changes once it has done that, and then the console takes the keyboard back.
let consoleWantsKeyboard = false;

function createDebugAdapterTracker() {
  let isInConsole = false;
  return {
    onWillReceiveMessage({ command, arguments: given }) {
      if (command === "evaluate" && given.context === "repl") isInConsole = true;
      if (/^(continue|reverseContinue|next|step|restart|pause)/.test(command)) isInConsole = false;
    },
    onDidSendMessage({ event, body }) {
      if (event === "stopped") consoleWantsKeyboard = isInConsole || body.reason === "input";
    },
  };
}

function returnToConsole(item) {
  if (consoleWantsKeyboard && item instanceof vscode.DebugStackFrame && item.session.type === "vmtui") {
    consoleWantsKeyboard = false;
    vscode.commands.executeCommand("workbench.debug.action.focusRepl");
  }
}

function configuredPath(folder) {
  return vscode.workspace.getConfiguration("vmtui", folder).get("path").trim();
}

function findVmtui(folder) {
  const configured = configuredPath(folder).replace(/^~(?=[\\/])/, () => os.homedir());
  // pipx installs to ~/.local/bin, which an editor started from the desktop may not have on its PATH.
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), path.join(os.homedir(), ".local", "bin")];
  const candidates = configured
    ? [path.resolve(folder?.uri.fsPath ?? "", configured)]
    : folders.filter((each) => path.isAbsolute(each)).map((each) => path.join(each, "vmtui"));
  return candidates.flatMap((each) => (process.platform === "win32" ? [`${each}.exe`, each] : [each])).find(isFile);
}

function isFile(name) {
  try {
    return fs.statSync(name).isFile();
  } catch {
    return false;
  }
}

async function problemWithVmtui(folder) {
  const program = findVmtui(folder);
  if (!program) {
    const configured = configuredPath(folder);
    return configured ? `The setting vmtui.path is ${configured}, and there is no such file.` : "vmtui is not on PATH.";
  }
  const help = await new Promise((resolve) => {
    execFile(program, ["dap", "--help"], { timeout: 30000 }, (error, output) => resolve(output));
  }).catch(() => "");
  return help.includes("vmtui dap") ? undefined : `${program} does not run, or is too old to have \`vmtui dap\`.`;
}

module.exports = { activate };
