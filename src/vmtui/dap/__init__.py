"""`vmtui dap`: the debugger for editors, by the Debug Adapter Protocol."""
