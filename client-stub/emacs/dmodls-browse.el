;;; dmodls-browse.el --- Browse D archives and modules -*- lexical-binding: t; -*-

;;; Commentary:

;; The listing that stands in for a .sar file, the module picker, and
;; the search in archives.

;;; Code:

(require 'dmodls-client)
(require 'dmodls-mode)
(require 'tabulated-list)
(require 'xref)

(defvar-local dmodls--archive nil
  "The file that this buffer lists.")

;;;###autoload
(defun dmodls-find-module (name)
  "Visit the D module NAME, whether in a folder or in an archive."
  (interactive (list (dmodls--read-module)))
  (let* ((root (dmodls--buffer-root))
         (location (or (dmodls--run root "dmodls.locateModule" name (dmodls--document-uri))
                       (user-error "No module is named %s" name)))
         (start (plist-get (plist-get location :range) :start)))
    (dmodls--visit root (plist-get location :uri))
    (goto-char (point-min))
    (forward-line (plist-get start :line))
    (forward-char (min (plist-get start :character) (- (line-end-position) (point))))))

(defun dmodls--read-module ()
  "Ask for the name of a module that the current buffer can import."
  (let* ((modules (seq-map (lambda (module)
                             (cons (plist-get module :name) (plist-get module :path)))
                           (dmodls--run (dmodls--buffer-root) "dmodls.listModules"
                                        (dmodls--document-uri))))
         (completion-extra-properties
          (list :annotation-function
                (lambda (name)
                  (concat "  " (cdr (assoc name modules)))))))
    (completing-read "D module: " modules nil t)))

;;;###autoload
(defun dmodls-grep (pattern)
  "List the lines in archives that PATTERN, a JavaScript regexp, matches.
In a listing, search that archive; else those on the import paths."
  (interactive (list (read-string "Search archives for: " nil nil (thing-at-point 'symbol t))))
  (let* ((root (dmodls--buffer-root))
         (uri (if dmodls--archive
                  (dmodls--dispatch #'dmodls--file-to-uri dmodls--archive)
                (dmodls--document-uri)))
         (fetch (lambda ()
                  (or (seq-map (lambda (match) (dmodls--match-xref root match))
                               (dmodls--run root "dmodls.grep" pattern uri))
                      (user-error "No member matches %s" pattern)))))
    (xref-push-marker-stack)
    (funcall xref-show-xrefs-function fetch `((window . ,(selected-window))))))

(defun dmodls--match-xref (root match)
  "The xref item for MATCH, which the server of ROOT found."
  (let ((start (plist-get (plist-get match :range) :start)))
    (xref-make (plist-get match :text)
               (xref-make-file-location
                (dmodls--dispatch #'dmodls--uri-to-file root (plist-get match :uri))
                (1+ (plist-get start :line))
                (plist-get start :character)))))

(cl-defmethod xref-location-group :around ((_location xref-file-location))
  "Head the places in an archive member with its short name."
  (let ((file (cl-call-next-method)))
    (or (dmodls--member-label file) file)))

(defun dmodls--document-uri ()
  "The URI of the current buffer, if the server knows it as a document."
  (and buffer-file-name
       (dmodls--source-buffer-p)
       (dmodls--dispatch #'dmodls--file-to-uri buffer-file-name)))

(defun dmodls--visit (root uri)
  "Visit URI, which the server of ROOT gave.  `xref-go-back' returns."
  (xref-push-marker-stack)
  (find-file (dmodls--dispatch #'dmodls--uri-to-file root uri)))

(defvar dmodls-archive-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'dmodls-open-member)
    (define-key map (kbd "/") #'dmodls-grep)
    map))

(define-derived-mode dmodls-archive-mode tabulated-list-mode "D archive"
  "Major mode for the members of a D source archive.
\\{dmodls-archive-mode-map}"
  (setq tabulated-list-format [("Member" 50 t) ("Bytes" 9 nil :right-align t)]
        tabulated-list-sort-key '("Member")
        tabulated-list-entries #'dmodls--archive-entries)
  (tabulated-list-init-header))

;;;###autoload
(defun dmodls-browse-archive (archive)
  "List the members of ARCHIVE, a .sar or .har file."
  (interactive "fArchive: ")
  (pop-to-buffer-same-window (dmodls--archive-buffer archive)))

(defun dmodls-open-member ()
  "Visit the archive member on this line."
  (interactive)
  (let* ((name (or (tabulated-list-get-id) (user-error "No member on this line")))
         ;; The archive may have been replaced, and its members' URIs with it.
         (member (seq-find (lambda (member) (equal (plist-get member :name) name))
                           (dmodls--members dmodls--root dmodls--archive))))
    (unless member
      (user-error "%s is no longer in the archive" name))
    (dmodls--visit dmodls--root (plist-get member :uri))))

(defun dmodls--visit-archive (file &optional _nowarn rawfile &rest _)
  "A listing to stand in for FILE if it is a D archive, unless RAWFILE.
Other programs use the ending too, so the magic number decides."
  (and (not rawfile)
       (string-suffix-p ".sar" file t)
       (not (file-remote-p file))
       (file-regular-p file)
       (file-readable-p file)
       (with-temp-buffer
         (set-buffer-multibyte nil)
         (insert-file-contents-literally file nil 0 4)
         (member (string-to-list (buffer-string))
                 '((#x63 #xed #xfe #x64) (#x64 #xfe #xed #x63))))
       (dmodls--archive-buffer file)))

(defun dmodls--archive-buffer (file)
  "The buffer that lists the archive FILE, brought up to date."
  (let* ((archive (file-truename (expand-file-name file)))
         (root (dmodls--archive-root archive)))
    ;; A bad archive signals here, and leaves no empty buffer behind.
    (dmodls--members root archive)
    (with-current-buffer
        (or (seq-find (lambda (buffer)
                        (equal (buffer-local-value 'dmodls--archive buffer) archive))
                      (buffer-list))
            (generate-new-buffer (file-name-nondirectory archive)))
      (dmodls-archive-mode)
      (setq default-directory (file-name-directory archive)
            dmodls--archive archive
            dmodls--root root)
      (tabulated-list-print)
      (current-buffer))))

(defun dmodls--members (root archive)
  "The members of ARCHIVE, as the server of ROOT lists them."
  (dmodls--run root "dmodls.listArchive"
               (dmodls--dispatch #'dmodls--file-to-uri archive)))

(defun dmodls--archive-entries ()
  "The rows of this buffer's listing."
  (seq-map (lambda (member)
             (let ((name (plist-get member :name)))
               (list name (vector name (number-to-string (plist-get member :size))))))
           (dmodls--members dmodls--root dmodls--archive)))

(provide 'dmodls-browse)
;;; dmodls-browse.el ends here
