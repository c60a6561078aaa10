;;; Does what a user would, through eglot's own commands.  -*- lexical-binding: t -*-

(require 'cl-lib)
(require 'eglot)

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "Waited in vain for %s" what))
      (accept-process-output nil 0.05))))

(defun errors ()
  (flymake-start)
  (cl-remove-if-not (lambda (each) (eq (flymake-diagnostic-type each) 'eglot-error))
                    (flymake-diagnostics)))

(defun go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun take-action (title)
  (cl-letf (((symbol-function 'completing-read) (lambda (&rest _) title)))
    (call-interactively #'eglot-code-actions)))

(defun some-buffer-has (text)
  (cl-some (lambda (buffer)
             (with-current-buffer buffer (string-search text (buffer-string))))
           (buffer-list)))

(setq eglot-sync-connect 60
      eglot-confirm-server-initiated-edits nil
      last-nonmenu-event ?x ; as after a key, so that eglot prompts and opens no menu
      make-backup-files nil)

(find-file "main.mg")
;; In batch mode there is no command loop to do this.
(run-hooks 'post-command-hook)
(cl-assert (eglot-managed-p))

(wait-for "a finding" #'errors)
(let ((finding (car (errors))))
  (cl-assert (equal "vreb" (buffer-substring (flymake-diagnostic-beg finding)
                                             (flymake-diagnostic-end finding)))))

(go-to "vreb")
(take-action "Change to verb")
(eglot--signal-textDocument/didChange)
(wait-for "the fix" (lambda () (not (errors))))

(go-to "noun")
(let (shown)
  (set-window-buffer nil (current-buffer))
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
  (wait-for "a hover" (lambda () shown))
  (cl-assert (string-search "A thing." shown)))

(cl-letf (((symbol-function 'y-or-n-p) #'always))
  (eglot-rename "thing"))
(save-some-buffers t)

(go-to "cats sleep")
(take-action "Parse \"cats sleep\"")
(wait-for "a tree"
          (lambda () (some-buffer-has "s\n   thing\n      [cats]\n   verb\n      [sleep]")))

(eglot-shutdown (eglot-current-server))
