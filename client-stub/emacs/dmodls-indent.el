;;; dmodls-indent.el --- Indentation for the plain D mode -*- lexical-binding: t; -*-

;;; Commentary:

;; Indents by brackets and by the end of the line before, in the style
;; that dfmt has by default.

;;; Code:

(defcustom dmodls-indent-offset 4
  "The columns of one level of indentation in `dmodls-d-mode'."
  :type 'natnum
  :safe #'natnump
  :group 'dmodls)

(defconst dmodls--outdented
  (concat "case\\_>\\|"
          (regexp-opt '("default" "export" "package" "private" "protected" "public") 'symbols)
          "[ \t]*:")
  "The start of a line that stands level with the braces around it.")

(defconst dmodls--member-header "---+ "
  "The start of the line that names a member in a HAR file.")

(defun dmodls-indent-line ()
  "Indent the current line as D.  The lines of a string or comment stay."
  (interactive)
  (let ((column (save-excursion (back-to-indentation) (dmodls--indentation))))
    (cond ((not column) 'noindent)
          ((<= (current-column) (current-indentation)) (indent-line-to column))
          (t (save-excursion (indent-line-to column))))))

(defun dmodls--indentation ()
  "The column for the line whose text starts at point, or nil to leave it."
  (let* ((state (syntax-ppss))
         (open (nth 1 state))
         (outer (if open (dmodls--indentation-around open) 0))
         (inner (if open (+ outer dmodls-indent-offset) 0)))
    (cond ((nth 3 state) nil)
          ((nth 4 state)
           (and (looking-at-p "[*+]\\|$")
                (progn (goto-char (nth 8 state)) (1+ (current-column)))))
          ((looking-at-p dmodls--member-header) 0)
          ((looking-at-p "[])}]") outer)
          ((and open (not (eq (char-after open) ?\{))) inner)
          ((looking-at-p dmodls--outdented) outer)
          ((not (dmodls--continues-p)) inner)
          ((looking-at-p "{\\|\\(?:in\\|out\\|do\\)\\_>") inner)
          (t (+ inner dmodls-indent-offset)))))

(defun dmodls--indentation-around (open)
  "The indentation of the line where the construct with the bracket OPEN starts."
  (save-excursion
    (let ((depth (car (syntax-ppss open))))
      (goto-char open)
      ;; That line may start inside a list of parameters.
      (while (let ((state (syntax-ppss (line-beginning-position))))
               (and (> (car state) depth) (goto-char (nth 1 state)))))
      (current-indentation))))

(defun dmodls--continues-p ()
  "Whether the code before point leaves a statement or declaration unfinished."
  (save-excursion
    (forward-comment (- (point)))
    (not (or (bobp)
             (memq (char-before) '(?\; ?\{ ?\} ?, ?:))
             (progn (back-to-indentation)
                    (looking-at-p (concat "\\(?:@\\(?:\\sw\\|_\\)+\\(?:([^()]*)\\)?[ \t]*\\|@(.*)\\)+$\\|#!\\|"
                                          dmodls--member-header)))))))

(provide 'dmodls-indent)
;;; dmodls-indent.el ends here
