# Real Neovim and Emacs, driven without a screen. The Makefile includes this.

SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: test-terminal-editors terminal-editors

test-terminal-editors: .venv/installed-dev terminal-editors
	$(BIN)/pytest -q tests/editors/drive_editors.py

terminal-editors:
	@command -v nvim >/dev/null && emacs --batch --eval "(require 'eglot)" 2>/dev/null || { \
		$(SUDO) apt-get update -qq && \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive \
			apt-get install -y -qq --no-install-recommends neovim emacs-nox elpa-eglot; }
