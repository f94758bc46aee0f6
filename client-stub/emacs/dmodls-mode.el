;;; dmodls-mode.el --- Major modes for D and HAR files -*- lexical-binding: t; -*-

;;; Commentary:

;; Emacs has no mode for D, and its LSP clients attach by major mode.
;; The small mode here serves where `d-mode' is not installed.

;;; Code:

(require 'dmodls-indent)
(require 'seq)

(defconst dmodls--modes '(dmodls-d-mode dmodls-har-mode d-mode d-ts-mode)
  "The major modes whose buffers the server manages.")

(defvar dmodls-d-mode-syntax-table
  (let ((table (make-syntax-table)))
    (dolist (operator (string-to-list "-%&|<=>"))
      (modify-syntax-entry operator "." table))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?+ ". 23cn" table)
    (modify-syntax-entry ?\n "> b" table)
    (modify-syntax-entry ?' "\"" table)
    (modify-syntax-entry ?` "\"" table)
    table))

(defconst dmodls--font-lock-keywords
  (let ((words (lambda (text) (regexp-opt (split-string text) 'symbols))))
    `((,(funcall words "abstract alias align asm assert break case cast catch
class const continue debug default delegate deprecated do else enum export
extern final finally for foreach foreach_reverse function goto if immutable
import in inout interface invariant is lazy mixin module new nothrow out
override package pragma private protected public pure ref return scope shared
static struct super switch synchronized template this throw try typeid typeof
union unittest version while with __gshared __traits")
       . 'font-lock-keyword-face)
      (,(funcall words "auto bool byte char dchar double float int long real
short size_t string ubyte uint ulong ushort void wchar")
       . 'font-lock-type-face)
      (,(funcall words "false null true") . 'font-lock-constant-face)
      ("@\\(?:\\sw\\|_\\)+" . 'font-lock-preprocessor-face))))

(eval-and-compile
  (defconst dmodls--wysiwyg-rules
    (syntax-propertize-precompile-rules
     ("\\(\\\\\\)`" (1 "."))
     ("\\_<r\"[^\"\n]*\\(\\\\\\)\"" (1 ".")))
    "A backslash escapes nothing between backticks or in r\"...\"."))

;;;###autoload
(define-derived-mode dmodls-d-mode prog-mode "D"
  "A plain major mode for D: comments, strings, keywords and indentation."
  (setq-local comment-start "// "
              comment-start-skip "\\(?://+\\|/[*+]+\\)\\s-*"
              indent-line-function #'dmodls-indent-line
              indent-tabs-mode nil
              electric-indent-chars (append "{}:" electric-indent-chars)
              font-lock-defaults '(dmodls--font-lock-keywords)
              syntax-propertize-function
              (syntax-propertize-rules dmodls--wysiwyg-rules)))

;;;###autoload
(define-derived-mode dmodls-har-mode dmodls-d-mode "HAR"
  "Major mode for a HAR archive, which holds several D files as one text."
  (setq-local syntax-propertize-function
              ;; The backticks of a Markdown fence open no string.
              (syntax-propertize-rules ("^```+" (0 ".")) dmodls--wysiwyg-rules))
  (font-lock-add-keywords nil '(("^--[-0-9]+ .*" 0 'font-lock-function-name-face t))))

(defun dmodls--source-buffer-p ()
  "Whether the current buffer's mode is one for D or HAR."
  (seq-some #'derived-mode-p dmodls--modes))

(defun dmodls--choose-d-mode ()
  "Turn on the best mode for D that is installed."
  (funcall (seq-find #'fboundp '(d-mode dmodls-d-mode))))

(defun dmodls--choose-har-mode ()
  "Turn on the mode for HAR, or for JSON if this is an HTTP Archive."
  (funcall (if (save-excursion (goto-char (point-min)) (looking-at-p "[ \t\r\n]*{"))
               (seq-find #'fboundp '(js-json-mode js-mode))
             #'dmodls-har-mode)))

(provide 'dmodls-mode)
;;; dmodls-mode.el ends here
