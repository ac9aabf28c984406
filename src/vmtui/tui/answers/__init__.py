"""What the answer pane can show: each turns a result of the debugger's into rows."""
