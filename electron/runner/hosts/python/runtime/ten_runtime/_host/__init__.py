"""Connects an extension to a runner. The frames are those of electron/runner/hosts/protocol.ts."""
