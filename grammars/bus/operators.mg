% The notation of meanings. Operators hold from here on, in every file that is loaded later.

:- op(730, xfy, ::).     % a question or a quantifier, and its scope: which(B) :: B isa bus
:- op(720, xfy, and).
:- op(715, fy, not).
:- op(710, xfx, isa).    % a thing and its class
