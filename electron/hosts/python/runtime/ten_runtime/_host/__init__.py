"""Connects an extension to a runner. The frames are those of electron/hosts/protocol.ts."""
