% Examples that do not hold.
%
%     grammarlang check grammars/mistakes/failed-example.mg
%
% Nothing makes the verb agree with its subject, and one word is missing.
% Try: use one variable for both numbers, add the word, and run grammarlang test on this file.

% @accept cats sleep
% @accept dogs sleep
% @reject cats sleeps

sentence ---> np(_), verb(_).
np(sg) ---> [mary].
np(pl) ---> [cats].
verb(sg) ---> [sleeps].
verb(pl) ---> [sleep].
