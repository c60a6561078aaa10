% A file that is not there.
%
%     grammarlang check grammars/mistakes/missing-file.mg
%
% No rule defines noun here, but that is not reported: the missing file may well do so.
% Try: write nouns.mg in this folder, with the rule noun ---> [cats].

:- include(nouns).

sentence ---> noun, [sleep].
