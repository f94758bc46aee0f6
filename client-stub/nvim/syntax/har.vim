" A HAR archive is shown as D, with its delimiter lines picked out.
if exists("b:current_syntax")
  finish
endif

runtime! syntax/d.vim
let s:first = nextnonblank(1)
if getline(s:first) =~# '^\(```\|\~\~\~\)\S*$'
  " The backticks of a Markdown fence would open a D string.
  syntax match harFence /^\(```\|\~\~\~\)\S*$/
  let s:first = nextnonblank(s:first + 1)
endif
let s:delimiter = matchstr(getline(s:first), '^\S\+ ')
execute 'syntax match harHeader /^\V' . escape(empty(s:delimiter) ? '--- ' : s:delimiter, '\/') . '\.\*/'
highlight default link harHeader Title
highlight default link harFence Comment

let b:current_syntax = "har"
